// The heap semantics as a script for z3, with the contents as an unknown function. heapfold has no formula for an
// entailment outside both classes. This reads only `facts & atoms |- Ex names. facts & atoms`, as the generator writes it.

/** @param {string} text */
function term(text) {
  const monomials = [...text.matchAll(/(-?)(\d*)([a-z]?)/g)].filter(([, , number, name]) => number || name);
  const products = monomials.map(
    ([, sign, number, name]) => `(${sign || "+"} 0 (* ${number || 1} ${name || 1}))`,
  );
  return `(+ 0 ${products.join(" ")})`;
}

/** @param {string} text */
function heap(text) {
  const facts = text.split(" & ");
  const atoms = (facts.pop() ?? "")
    .split(" * ")
    .map((atom) => atom.replace(/^Array\(|\)$/g, "").split(/(,| -> )/));
  const spans = atoms.map(([first, kind, last]) => [term(first), term(kind === "," ? last : first)]);
  const compared = facts.map((fact) => fact.split(" "));
  const parts = [
    ...compared.map(
      ([left, relation, right]) =>
        `(${relation === "!=" ? "distinct" : relation} ${term(left)} ${term(right)})`,
    ),
    ...atoms.flatMap(([first, kind, value]) =>
      kind === "," ? [] : `(= (abs (heap ${term(first)})) ${term(value)})`,
    ),
    ...spans.map(([first, last]) => `(<= 1 ${first} ${last})`),
    ...spans.flatMap(([first, last], place) =>
      spans.slice(0, place).map(([from, to]) => `(or (< ${to} ${first}) (< ${last} ${from}))`),
    ),
  ];
  return { spans, holds: `(and ${parts.join(" ")})` };
}

/** It is satisfiable exactly if the entailment is invalid. @param {string} text */
export function semantics(text) {
  const [, antecedent, names, succedent] = /** @type {RegExpMatchArray} */ (
    text.match(/^(.*) \|- Ex (\S*)\. (.*)$/)
  );
  const [left, right, bound] = [heap(antecedent), heap(succedent), names.split(",")];
  /** @param {string[][]} spans @param {string} point */
  const has = (spans, point) =>
    `(or false ${spans.map(([first, last]) => `(<= ${first} ${point} ${last})`).join(" ")})`;
  const points = [...left.spans, ...right.spans].flatMap(([first, last]) => [first, `(+ 1 ${last})`]);
  const same = points.map((point) => `(= ${has(left.spans, point)} ${has(right.spans, point)})`);
  const free = [...new Set(text.replace(/Array|Ex/g, "").match(/[a-z]/g))].filter(
    (name) => !bound.includes(name),
  );
  const body = [...bound.map((name) => `(<= 0 ${name})`), right.holds, ...same].join(" ");
  return `(declare-fun heap (Int) Int)${free.map((name) => `(declare-const ${name} Int)(assert (<= 0 ${name}))`).join("")}
(assert ${left.holds})(assert (not (exists (${bound.map((name) => `(${name} Int)`).join("")}) (and ${body}))))`;
}
