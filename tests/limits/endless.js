// A check that is still running whenever a test or a benchmark comes to cancel it.
//
// It is a market split problem (Cornuéjols and Dawande, 1998): share out 50 items so that each of six random weights is
// halved. No solver of linear arithmetic does much better on it than trying the ways, and that needs little memory.

const ITEMS = Array.from({ length: 50 }, (_, index) => `x${index}`);

let seed = 1;
function weight() {
  seed = (seed * 48271) % 2147483647;
  return 1 + (seed % 99);
}

function halved() {
  const weights = ITEMS.map(weight);
  const half = weights.reduce((sum, one) => sum + one) >> 1;
  return `${ITEMS.map((x, index) => `${weights[index]}${x}`).join(" + ")} = ${half}`;
}

const FACTS = [...ITEMS.map((x) => `${x} <= 1`), ...Array.from({ length: 6 }, halved)];

export const ENDLESS = `${FACTS.join(" & ")} & emp |- 1 -> 1`;
