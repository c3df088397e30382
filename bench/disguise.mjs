// Gives every name of an SMT-LIB script a random one, and shuffles its atoms, cases and definitions.

/** @typedef {string | Sexp[]} Sexp */

const WORDS = new Set(
  `and or not sep wand pto emp nil as _ exists forall let ite xor distinct true false Int Bool = => < <= > >= + - *
   assert check-sat exit declare-sort declare-const declare-fun declare-datatype declare-datatypes declare-heap
   define-sort define-fun define-fun-rec define-funs-rec`.split(/\s+/),
);
const COMMUTATIVE = ["and", "or", "sep", "=", "distinct"];

/** @param {string} script @returns {Sexp[]} */
function parse(script) {
  /** @type {Sexp[][]} */
  const open = [[]];
  for (const [token] of script.matchAll(/;.*|\|[^|]*\||"[^"]*"|[()]|[^\s();]+/g)) {
    if (token === "(") open.push([]);
    else if (token[0] !== ";") {
      const item = token === ")" ? (open.pop() ?? []) : token;
      open.at(-1)?.push(item);
    }
  }
  return open[0] ?? [];
}

/** @param {Sexp} sexp @returns {string} */
const print = (sexp) => (typeof sexp === "string" ? sexp : `(${sexp.map(print).join(" ")})`);

/** @param {string} script @param {number} seed A positive whole number. */
export function disguise(script, seed) {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 0x7fffffff;
    return state;
  };
  /** @template T @param {T[]} items */
  const shuffled = (items) =>
    items
      .map((item) => ({ item, key: random() }))
      .sort((one, other) => one.key - other.key)
      .map(({ item }) => item);
  /** @type {Map<string, string>} */
  const names = new Map();

  /** @param {Sexp} sexp @returns {Sexp} */
  function rewrite(sexp) {
    if (typeof sexp === "string") {
      if (WORDS.has(sexp) || /^\d/.test(sexp)) return sexp;
      return names.get(sexp) ?? names.set(sexp, `n${random().toString(36)}`).get(sexp) ?? sexp;
    }
    if (sexp[0] === "set-info" || sexp[0] === "set-logic") return sexp;
    const items = sexp.map(rewrite);
    const [head = "", heads, bodies] = items;
    if (head === "define-funs-rec" && Array.isArray(heads) && Array.isArray(bodies)) {
      const order = shuffled([...heads.keys()]);
      return [head, ...[heads, bodies].map((list) => order.map((at) => list[at] ?? ""))];
    }
    return COMMUTATIVE.some((word) => word === head) ? [head, ...shuffled(items.slice(1))] : items;
  }

  // Constants that are declared one after another may come in any order.
  const commands = parse(script).map(rewrite);
  for (let start = 0, end = 0; start < commands.length; start = end + 1) {
    for (end = start; commands[end]?.[0] === "declare-const"; ) end++;
    commands.splice(start, end - start, ...shuffled(commands.slice(start, end)));
  }
  return `${commands.map(print).join("\n")}\n`;
}
