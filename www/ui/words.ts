/** Numbers and counts as the page words them. Decimal strings never pass through a float. */

/** Beyond this many digits a number is shortened, and says how long it is. */
const LONGEST_NUMBER = 21;

/** `1234567` as `1,234,567`; a very long number by its ends and its length. */
export function grouped(number: string | number | bigint): string {
  const digits = String(number);
  return digits.length > LONGEST_NUMBER ? shortened(digits) : digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A number of the logic, whole unless it is very long. */
export function shortened(digits: string): string {
  if (digits.length <= LONGEST_NUMBER) return digits;
  return `${digits.slice(0, 5)}…${digits.slice(-4)} (${grouped(digits.length)} digits)`;
}

/** `1 cell`, `2 cells`. */
export function counted(number: string | number | bigint, one: string, many = `${one}s`): string {
  return `${grouped(number)} ${String(number) === "1" ? one : many}`;
}

export function duration(millis: number): string {
  if (millis < 1) return "under 1\u00a0ms";
  return millis < 1000 ? `${Math.round(millis)}\u00a0ms` : `${(millis / 1000).toFixed(1)}\u00a0s`;
}

/** A clause from the checker, as a sentence of its own. */
export function sentence(clause: string): string {
  const capital = clause.replace(/^[a-z](?=[a-z]| [a-z]{2})/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(capital) ? capital : `${capital}.`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
