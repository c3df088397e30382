/** Splits printed mathematics into the pieces that are set in different type. It gives nothing a meaning. */

export interface Piece {
  kind: "name" | "index" | "upright";
  text: string;
}

const WORD = /([ᵢⱼ]+)|((?:(?![ᵢⱼ])[\p{L}_])(?:(?![ᵢⱼ])[\p{L}\p{N}\p{M}_])*)/gu;
const UPRIGHT = /^(?:Arr|Arr2|Array|emp|nil|true|false|mod|Sorted|Disj|read|min|digits|[ΠΣ_][₀-₉]*)$/;

export function pieces(text: string): Piece[] {
  const found: Piece[] = [];
  let done = 0;
  const upright = (end: number) => {
    if (end > done) found.push({ kind: "upright", text: text.slice(done, end).replaceAll("'", "′") });
  };
  for (const match of text.matchAll(WORD)) {
    const [word, index] = match;
    if (UPRIGHT.test(word)) continue;
    upright(match.index);
    found.push(index ? { kind: "index", text: index.normalize("NFKC") } : { kind: "name", text: word });
    done = match.index + word.length;
  }
  upright(text.length);
  return found;
}

export interface Phrase {
  text: string;
  /** The connective or comma before it, if there is one. */
  after: string | undefined;
  /** How many brackets are open where it starts. */
  depth: number;
}

/** Splits a formula where a line may end: at its connectives, and at the commas that are not an array's or a call's. */
export function phrases(text: string): Phrase[] {
  const parts = text.split(/( (?:[∧∨⇒⇔∗⊢]|−∗|⊣⊢) |(?<!\p{L}\([^()]{1,30}), )/u);
  const found: Phrase[] = [];
  let depth = 0;
  for (let at = 0; at < parts.length; at += 2) {
    const part = parts[at] ?? "";
    found.push({ text: part, after: parts[at - 1]?.trim(), depth });
    depth += part.split("(").length - part.split(")").length;
  }
  return found;
}

/** Roughly how wide `text` is set, in ems: pictures are laid out without measuring. */
export function emsOf(text: string): number {
  let ems = 0;
  for (const character of text) {
    if (/[ (),'′ijlrtf₀-₉]/.test(character)) ems += 0.33;
    else if (/[0-9a-ln-vx-z]/.test(character)) ems += 0.51;
    else ems += character < "\u2190" ? 0.75 : 0.95;
  }
  return ems;
}
