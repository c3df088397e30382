/** Splits printed mathematics into the pieces that are set in different type. It gives nothing a meaning. */

export interface Piece {
  kind: "name" | "index" | "upright";
  text: string;
}

const WORD = /([ᵢⱼ]+)|((?:(?![ᵢⱼ])[\p{L}_])(?:(?![ᵢⱼ])[\p{L}\p{N}\p{M}_])*)/gu;
const UPRIGHT = /^(?:Arr|Array|emp|nil|true|false|mod|Sorted|Disj|read|min|digits|[ΠΣ_][₀-₉]*)$/;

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
