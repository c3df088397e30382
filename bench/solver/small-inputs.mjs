// Small entailments of many shapes, from a seed. Those of the last kind lie outside both classes.

export const MOST_CHARACTERS = 200;

let state = 0;

/** A whole number from `low` to `high`, by Mulberry32. @param {number} low @param {number} high */
function int(low, high) {
  state = (state + 0x6d2b79f5) | 0;
  let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
  mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
  return low + (((mixed ^ (mixed >>> 14)) >>> 0) % (high - low + 1));
}

/** @template {unknown[]} T @param {T} items @returns {T[number]} */
const pick = (...items) => items[int(0, items.length - 1)];
/** @template T @param {number} count @param {(place: number) => T} make */
const times = (count, make) => Array.from({ length: count }, (_, place) => make(place));
/** @template T @param {T[]} items */
const shuffled = (items) =>
  times(items.length, () => /** @type {T} */ (items.splice(int(0, items.length - 1), 1)[0]));
/** @param {number} count */
const letters = (count) => [..."abcdefghijkl".slice(0, count)];
/** @param {string} name @param {number} most */
const near = (name, most = 2) => pick(name, name, `${name}+${int(1, most)}`, `${name}-1`);
const relation = () => pick("<", "<=", "=", "!=", ">", ">=");
const power = () => 2n ** BigInt(pick(1, 2, 3, 4, 8, 12, 16, 32, 64));
const modulus = () =>
  pick(power(), power(), BigInt(int(2, 12)), BigInt(pick(10, 60, 100, 1000, 3600, 65521, 1000003)));
/** @param {string[]} names @param {number} most */
const sum = (names, most) => {
  const monomials = shuffled([...names]).slice(0, int(1, 3));
  return (
    monomials.map((name) => `${pick("", "", int(2, most))}${name}`).join("+") + pick("", `+${int(1, most)}`)
  );
};
/** @param {string[]} names */
const fact = (names, most = 4) =>
  `${sum(names, most)} ${relation()} ${pick(sum(names, most), int(0, 5 * most))}`;
/** @param {string[]} names */
const order = (names) => `${near(pick(...names))} ${relation()} ${pick(...names)}`;
/** @param {string[]} names */
const cell = (names) => `${near(pick(...names))} -> ${pick(0, 1, "_", pick(...names))}`;
/** @param {string[]} names */
const atom = (names) => pick(cell(names), `Array(${near(pick(...names))},${near(pick(...names), 4)})`);
/** @param {number} most @param {() => string} make */
const star = (most, make) => times(int(1, most), make).join(" * ");

/** @param {number} depth @param {string[]} connectives @param {() => string} leaf @returns {string} */
function tree(depth, connectives, leaf) {
  if (depth === 0 || int(0, 5) === 0) return leaf();
  const [connective, part] = [pick(...connectives), () => tree(depth - 1, connectives, leaf)];
  return connective === "!" ? `!(${part()})` : `(${part()} ${connective} ${part()})`;
}

/** @param {number} depth @param {string[]} connectives @param {() => string} leaf */
const sequent = (depth, connectives, leaf) => times(2, () => tree(depth, connectives, leaf)).join(" |- ");
const XYZ = ["x", "y", "z"];
const plainCell = () => pick(cell(XYZ), cell(XYZ), cell(["x"]), "emp", "true");

/** @type {Record<string, () => string>} */
const DECIDABLE = {
  linear: () => `${times(int(1, 4), () => fact(XYZ, 9)).join(" & ")} |- ${fact(XYZ, 9)}`,
  "large coefficients": () =>
    `${times(int(1, 3), () => fact(XYZ, 100000)).join(" & ")} |- ${fact(XYZ, 100000)}`,
  remainders: () => `${fact(XYZ)} |- (${sum(XYZ, 8)}) % ${modulus()} ${relation()} ${sum(XYZ, 8)}`,
  "two remainders": () =>
    `(${sum(XYZ, 8)}) % ${modulus()} = ${int(0, 1)} |- (${sum(XYZ, 8)}) % ${modulus()} ${relation()} ${int(0, 3)}`,
  "wrap-around"() {
    const word = power();
    return `x < ${word} & y < ${word} & (x${pick("+", "-")}y) % ${word} ${relation()} ${pick("x", "y")} |- ${pick(`x+y ${relation()} ${word}`, order(["x", "y"]))}`;
  },
  quotients() {
    const [by, other] = [modulus(), modulus()];
    return `true |- ${pick(`x/${by}/${other} = x/${by * other}`, `(x+y)/${by} ${relation()} x/${by} + y/${by}`, `${by}*((x+${by - 1n})/${by}) ${relation()} x`, `x % ${by * other} % ${by} = x % ${pick(by, other)}`)}`;
  },
  digits() {
    const [base, names] = [modulus(), letters(int(2, 4))];
    const bounds = names.slice(0, -1).map((name) => `${name} < ${base - pick(0n, 0n, 0n, 1n)}`);
    return `true |- Ex ${names}. n = ${names.map((name, place) => `${base ** BigInt(place)}${name}`).join("+")} & ${bounds.join(" & ")}`;
  },
  coins: () =>
    `n > ${int(0, 200)} |- Ex a,b,c. n = ${int(2, 15)}a+${int(2, 15)}b${pick("", `+${int(2, 30)}c`)}`,
  "chinese remainders"() {
    const [one, other] = [modulus(), modulus()];
    return `a < ${one} & b < ${other} |- Ex y. y % ${one} = a & y % ${other} = b${pick("", ` & y < ${one * other}`)}`;
  },
  alignment() {
    const by = power();
    return `n >= ${by + pick(-1n, 0n, 1n)} & Arr2(p,n) |- Ex y. y % ${by} = 0 & ${pick("Array(p,y-1) * Array(y,p+n-1)", "Array(p,y) * Array(y+1,p+n-1)", "p <= y & y < p+n")}`;
  },
  alternation: () =>
    `${fact(["x", "y"])} |- All a. Ex b. (${fact(["x", "a", "b"])} ${pick("&", "|", "=>")} ${fact(["y", "a", "b"])})`,
  "two alternations": () =>
    `true |- Ex a. All b. Ex c. (${tree(2, ["&", "|"], () => fact(["x", "a", "b", "c"]))})`,
  pigeonholes() {
    const [names, base] = [letters(int(3, 10)), pick("", "p+")];
    const bounds = names.map((name) => `${name}<${names.length + pick(0, 0, 0, 0, 0, 0, 1, -1)}`);
    return `${bounds.join(" & ")} & ${names.map((name) => `${base}${name}->0`).join(" * ")} |- ${pick("false", "a<b", `Arr2(${base ? "p" : 1},${names.length})`)}`;
  },
  "anonymous cells"() {
    const names = letters(int(2, 10));
    const size = `n ${pick("=", "=", ">=", "<=")} ${names.length + pick(0, 0, 1)}`;
    return `${pick(`${size} & Arr2(p,n)`, `${size} & Arr2(p,m) * Arr2(q,n-m)`)} |- Ex ${names}. ${names.map((name) => `${name}->${pick("_", "_", "_", "_", "_", "_", "_", "_", 0)}`).join(" * ")}`;
  },
  cells: () =>
    `${order(XYZ)} & ${star(5, () => cell(XYZ))} |- Ex a,b. ${star(5, () => cell([...XYZ, "a", "b"]))}`,
  permutations() {
    const names = letters(int(3, 7));
    const bound = names.map((name) => name.toUpperCase());
    const ring = (/** @type {string[]} */ of) =>
      of.map((name) => `${name}->${pick(0, 1, pick(...of))}`).join(" * ");
    return `${ring(names)} |- Ex ${bound}. ${pick("", "A<B & ", "A<B & B<C & ")}${pick(ring(bound), bound.map((name) => `${name}->_`).join(" * "))}`;
  },
  arrays: () =>
    `${order(XYZ)} & ${star(4, () => atom(XYZ))} |- ${times(int(1, 2), () => star(3, () => atom(XYZ))).join(", ")}`,
  splitting() {
    const cuts = letters(int(2, 6));
    const pieces = (/** @type {string[]} */ at) =>
      shuffled(["x", ...at].map((from, place) => `Array(${from},${at[place] ?? "y"}-1)`)).join(" * ");
    return `${pieces(cuts.filter(() => int(0, 1)))} |- ${pick("", `Ex ${cuts}. `)}${pieces(shuffled(cuts).slice(0, int(1, 4)))}`;
  },
  connectives: () => sequent(3, ["*", "*", "&", "|", "!"], plainCell),
  wands: () => sequent(3, ["*", "-*", "-*", "&", "!"], plainCell),
  "wands of arrays": () => sequent(2, ["*", "-*", "&", "|", "!"], () => pick(atom(XYZ), atom(XYZ), "true")),
  sizes: () =>
    sequent(3, ["*", "*", "*", "&", "!"], () =>
      pick("!emp", "!emp", "emp", "true", `Arr2(x,${int(1, 4)})`, "x -> _"),
    ),
  "quantified values": () =>
    `${tree(2, ["*", "&", "-*"], plainCell)} |- ${pick("Ex", "All")} v. ${tree(2, ["*", "-*", "=>"], () => pick(`${pick(...XYZ)} -> v`, plainCell()))}`,
  records: () =>
    `${star(3, () => `${pick(...XYZ)} -> ${pick(0, ...XYZ)}, ${pick(0, ...XYZ)}`)} |- Ex a. ${star(2, () => `${pick("a", ...XYZ)} -> -, ${pick("a", "-", ...XYZ)}`)} * true`,
};

const array = () => pick(`n >= ${int(2, 12)} & Array(1,n)`, `n = ${int(2, 30)} & Array(1,n)`, "Array(1,n)");

/** @type {Record<string, () => string>} */
const OUTSIDE = {
  neighbours: () =>
    `${array()} |- Ex y,v,w. ${near("v")} ${relation()} w & Array(1,y-1) * y -> v * y+1 -> w * Array(y+2,n)`,
  "some cell": () =>
    `${array()} |- Ex y,v. ${sum(["v"], 3)} ${relation()} ${sum(["y", "n"], 3)} & Array(1,y-1) * y -> v * Array(y+1,n)`,
  "two cells": () =>
    `${array()} |- Ex y,z,v,w. v ${relation()} ${near("w")} & y -> v * Array(1,y-1) * Array(y+1,z-1) * z -> w * Array(z+1,n)`,
  "read addresses": () =>
    `${array()} * x -> ${int(1, 4)} |- Ex y,v,w. v ${relation()} ${near("w")} & x -> y * Array(1,y-1) * y -> v * y+1 -> w * Array(y+2,n)`,
};

export const SHAPES = Object.keys({ ...DECIDABLE, ...OUTSIDE });

/** Those with large moduli and coefficients, and no heap. */
export const ARITHMETIC = SHAPES.slice(1, SHAPES.indexOf("coins"));

/** As many inputs of each shape. @param {number} count @param {number} seed */
export function smallInputs(count, seed, shapes = SHAPES) {
  state = seed;
  return times(count, (place) => {
    const shape = /** @type {string} */ (shapes[place % shapes.length]);
    const make = /** @type {() => string} */ (DECIDABLE[shape] ?? OUTSIDE[shape]);
    let text = make();
    while (text.length > MOST_CHARACTERS) text = make();
    return { shape, text, isOutside: shape in OUTSIDE };
  });
}
