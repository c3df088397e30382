// Inputs within the limits of the language that are meant to keep the checker busy between two looks at the clock.

/** @param {number} count @param {(index: number) => string | number} item @param {string} separator */
const list = (count, item, separator) =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
/** @typedef {(count: number, item: (index: number) => string) => string} Joiner */
/** @type {Joiner} */ const and = (count, item) => list(count, item, " & ");
/** @type {Joiner} */ const or = (count, item) => list(count, item, " | ");
/** @type {Joiner} */ const star = (count, item) => list(count, item, " * ");
/** @type {Joiner} */ const sum = (count, item) => list(count, item, "+");
/** @param {number} count @param {string} letter */
const names = (count, letter) => list(count, (i) => `${letter}${i}`, ",");

let state = 1;
/** A seeded number below `limit`. @param {number} limit */
function below(limit) {
  state = (state * 48271) % 2147483647;
  return state % limit;
}
/** An odd numeral. */
const huge = (digits = 999) => `${1 + below(9)}${list(digits - 2, () => below(10), "")}7`;
/** A product of numerals, which is the way to a number of more than 1,000 digits. @param {number} count */
const product = (count) => list(count, () => huge(), "*");

/** @param {number} depth @param {(level: number) => string} atom */
const alternation = (depth, atom) =>
  `${list(depth, (i) => `(${i % 2 ? "All" : "Ex"} x${i + 1}. ${atom(i)} ${i % 2 ? "|" : "&"} `, "")}x0 < x${depth}${")".repeat(depth)}`;
/** @param {number} count */
const pigeons = (count) => `${and(count, (i) => `p${i} < ${count}`)} & ${star(count, (i) => `p${i} -> 0`)}`;
/** @param {number} count */
const arrays = (count) => star(count, (i) => `Array(a${i},b${i})`);

/** @type {Record<string, () => string>} */
export const ENTAILMENTS = {
  "150 huge moduli": () => `true |- Ex y. ${and(150, () => `(y+x) % ${huge()} = 0`)}`,
  "1,000 huge moduli": () => `true |- Ex y. ${and(1000, (i) => `(y+x${i}) % ${huge()} = 0`)}`,
  "1,000 huge moduli on the left": () => `${and(1000, (i) => `x % ${huge()} = ${i}`)} |- false`,
  "1,000 huge moduli of one existential": () =>
    `true |- Ex y. x < y & ${and(1000, (i) => `y % ${huge()} = ${i}`)}`,
  "huge equations": () => `${and(30, () => `${sum(32, (i) => `${huge()}x${i}`)} = ${huge()}y+1`)} |- false`,
  "huge bounds": () =>
    `${and(60, () => `${sum(8, () => `${huge()}x${below(30)}`)} < ${sum(8, () => `${huge()}x${below(30)}`)}`)} |- false`,
  "huge bounds under a quantifier": () =>
    `true |- Ex ${names(10, "y")}. ${and(80, () => `${sum(6, () => `${huge()}y${below(10)}`)} < ${sum(6, () => `${huge()}${"xy"[below(2)]}${below(10)}`)}`)}`,
  "one huge equation": () =>
    `${sum(500, (i) => `${huge()}x${i}`)} = ${sum(500, (i) => `${huge()}y${i}`)}+1 |- false`,
  "a chain of huge factors": () => `${and(1000, (i) => `x${i + 1} = ${huge()}x${i}+1`)} |- x1000 % 7 = 3`,
  "a chain of huge bounds": () => `${and(500, (i) => `${huge()}x${i} < ${huge()}x${i + 1}`)} |- x500 < 7`,
  "two coefficients of 190,000 digits": () => `${product(190)}*x = ${product(190)}*y + 1 |- false`,
  "60 coefficients of 100,000 digits": () =>
    `${product(100)}*(${sum(60, (i) => `${i + 2}x${i}`)}) + y = ${product(100)}*z & ${product(100)}*y = ${product(100)}*x0 + 1 |- false`,
  "a modulus of 190,000 digits": () => `true |- Ex y. (${product(190)}*y + x) % (${product(190)}) = 1`,
  "huge addresses": () =>
    `${star(400, (i) => `${huge()}x${i} -> 0`)} |- Ex y. ${star(400, () => `${huge()}y -> 0`)}`,
  "1,000 pigeons": () => `${pigeons(1000)} |- false`,
  "1,000 arrays": () => `${arrays(1000)} |- ${star(1000, (i) => `Array(c${i},d${i})`)}`,
  "1,000 existential arrays": () =>
    `${arrays(1000)} |- Ex ${names(1000, "c")},${names(1000, "d")}. ${star(1000, (i) => `Array(c${i},d${i}+1)`)}`,
  "1,000 anonymous cells": () => `Array(p,p+999) |- ${star(1000, () => "_ -> _")}`,
  "1,000 linked cells": () =>
    `${star(1000, (i) => `x${i} -> x${i + 1}`)} |- Ex ${names(1001, "y")}. ${star(1000, (i) => `y${i} -> y${(i * 7) % 1001}`)}`,
  "1,000 cells of an array": () =>
    `Array(1,1000) |- Ex ${names(1000, "v")}. ${and(999, (i) => `v${i} <= v${i + 1}`)} & ${star(1000, (i) => `${i + 1} -> v${i}`)}`,
  "1,000 cells in order": () =>
    `${and(999, (i) => `x${i}+1 = x${i + 1}`)} & ${star(1000, (i) => `x${i} -> ${i}`)} |- Array(x0,x999)`,
  "long addresses": () =>
    `${star(300, (i) => `${sum(300, (j) => `${1 + below(9)}x${(i + j) % 600}`)} -> 0`)} |- ${arrays(3)}`,
  "wide tuples": () =>
    `${star(3, (i) => `x${i} -> (${names(20000, `v${i}n`)})`)} |- Ex y,z,w. ${star(3, (i) => `${"yzw"[i]} -> (${list(20000, (j) => `v${j % 3}n${j}`, ",")})`)}`,
  "wide tuples in arrays": () =>
    `Array(1,n) |- Ex y,${names(20000, "v")}. Array(1,y-1) * y -> (${names(20000, "v")}) * y+1 -> (${names(20000, "v")}) * Array(y+2,n)`,
  "300 tuples of 300": () =>
    `${star(300, (i) => `x${i} -> (${names(300, "v")})`)} |- ${star(300, (i) => `y${i} -> (${names(300, "w")})`)}`,
  "10,000 succedents": () => `Array(a,b) |- ${or(10000, (i) => `Array(a,a+${i}) * Array(c${i},b)`)}`,
  "10,000 existential succedents": () =>
    `x -> v * y -> w |- ${or(10000, (i) => `(Ex p,q. p+q = ${i} & p -> _ * q -> _)`)}`,
  "10,000 antecedents": () => `${or(10000, (i) => `x -> ${i} * y -> v`)} |- Ex p,q. p < q & p -> _ * q -> _`,
  "5,000 of each": () => `${or(5000, (i) => `x -> ${i}`)} |- ${or(5000, (i) => `x -> ${i}`)}`,
  "8,192 multiplied out": () =>
    `${star(13, (i) => `(x${i} -> 0 | y${i} -> 1)`)} |- ${star(13, (i) => `Array(x${i},x${i})`)} | ${arrays(13)}`,
  "deep alternation": () => `true |- ${alternation(90, (i) => `x${i} + ${i % 3} < 2x${i + 1}`)}`,
  "deep alternation of remainders": () =>
    `true |- ${alternation(90, (i) => `(x${i} + x${i + 1}) % ${huge(20)} < x${below(i + 1)}`)}`,
  "deep alternation of huge factors": () =>
    `true |- ${alternation(90, (i) => `${huge()}x${i} + x${below(i + 1)} < ${huge()}x${i + 1}`)}`,
  "a chain of 50,000 bounds": () => `${and(50000, (i) => `x${i}<x${i + 1}`)} |- x0 + 50000 < x50000`,
  "a chain of 50,000 equations": () => `${and(50000, (i) => `x${i}=x${i + 1}+y`)} |- x0 < 3`,
  "sums of 30,000 equations": () => `${and(30000, (i) => `x${i + 1}=x${i}+y${i}`)} |- x30000 < 3`,
  "80,000 values avoided": () => `${and(80000, (i) => `x!=${2 * i}`)} & x%2=0 |- x > 200000`,
  "25,000 clauses": () =>
    `${and(25000, () => `(${or(2, () => `x${below(300)}+${below(9)}<x${below(300)}`)})`)} |- false`,
  "30,000 remainders": () =>
    `${and(30000, (i) => `(x${below(500)}+x${below(500)})%${i + 2}<${i + 1}`)} |- false`,
  "20,000 remainders on the right": () =>
    `true |- ${and(20000, (i) => `(x${below(500)}+x${below(500)})%${i + 2}<${i + 2}+y`)}`,
  "30,000 existentials": () =>
    `true |- Ex ${names(30001, "y")}. ${and(30000, (i) => `y${i}!=y${i + 1}+x`)} & y0<x`,
  "20,000 bounded existentials": () =>
    `true |- Ex ${names(20001, "y")}. ${and(20000, (i) => `2y${i}<3y${i + 1}`)} & x<y0 & y20000<z`,
  "15,000 quantifiers": () => `true |- ${or(15000, (i) => `(Ex y. x<2y & 3y<z+${i} & y!=w)`)}`,
  "one sum of 100,000": () => `${sum(50000, (i) => `2x${i}`)} = ${sum(50000, (i) => `3y${i}`)}+1 |- false`,
  "one sum of 40,000 existentials": () =>
    `true |- Ex ${names(40000, "y")}. ${sum(40000, (i) => `${i + 2}y${i}`)} = x`,
};

/** @param {number} count @param {(index: number) => string} item */
const lines = (count, item) => list(count, item, "\n");

/** @type {Record<string, () => string>} */
export const PROGRAMS = {
  "huge moduli in the postcondition": () =>
    `{ emp } x = x; { Ex y. ${and(150, () => `(y+x) % ${huge()} = 0`)} & emp }`,
  "huge factors": () => `{ emp } ${lines(1000, () => `x = ${huge()}*x + 1;`)} { x % 7 = 3 & emp }`,
  "80,000 assignments": () => `{ emp } ${lines(80000, (i) => `x = x+y${i % 99};`)} { x < 3 & emp }`,
  "20,000 branches": () => `{ emp } ${lines(20000, (i) => `if (y${i} < x) { x = x + 1; }`)} { x < 3 & emp }`,
  "20,000 stores": () =>
    `{ Array(p,p+n) & ${and(999, (i) => `i${i} < n`)} } ${lines(20000, (i) => `*(p+i${i % 999}) = ${i};`)} { Array(p,p+n) }`,
  "1,000 pigeons in the precondition": () => `{ ${pigeons(1000)} } x = *p0; { false & emp }`,
};
