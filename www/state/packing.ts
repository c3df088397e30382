// The payload of a link of format 1: a string as letters and digits alone.
//
//     payload = letters(checksum(deflated) ++ deflated),  deflated = raw DEFLATE of the UTF-8
//
// The checksum is tested before anything is inflated, and inflating stops at the limit.

import { deflateSync, Inflate } from "fflate";

export const MOST_UNPACKED_BYTES = 1 << 20;

/** DEFLATE expands at most 1,032 times, so a slice of this size yields about 1 MiB at most. */
const SLICE_BYTES = 1024;

/** Data that does not compress grows by a third in base 64, and the escapes can double that. */
const MOST_LETTERS = 3 * MOST_UNPACKED_BYTES;

const CHECKSUM_BYTES = 4;

/** Base 64 needs two symbols that Markdown and chat programs spoil, so Z escapes them and itself. */
const ESCAPES: Record<string, string> = { Z: "Za", "+": "Zb", "/": "Zc" };
const UNESCAPES: Record<string, string> = { Za: "Z", Zb: "+", Zc: "/" };

export type Flaw = "damaged" | "too large";

/** FNV-1a, 32 bits. */
export function checksum(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

/** The payload that carries some DEFLATE data. */
export function seal(deflated: Uint8Array): string {
  const bytes = new Uint8Array(CHECKSUM_BYTES + deflated.length);
  new DataView(bytes.buffer).setUint32(0, checksum(deflated));
  bytes.set(deflated, CHECKSUM_BYTES);
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replace(/[Z+/=]/g, (symbol) => ESCAPES[symbol] ?? "");
}

/** The DEFLATE data of a payload. Throws if it is damaged. */
function unseal(payload: string): Uint8Array {
  const binary = atob(payload.replace(/Z.?/g, (pair) => UNESCAPES[pair] ?? "!"));
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const deflated = bytes.subarray(CHECKSUM_BYTES);
  if (new DataView(bytes.buffer).getUint32(0) !== checksum(deflated)) throw new Error("wrong checksum");
  return deflated;
}

/** The payload of a string, or `undefined` if it is past the limit. */
export function pack(text: string): string | undefined {
  const bytes = new TextEncoder().encode(text);
  return bytes.length > MOST_UNPACKED_BYTES ? undefined : seal(deflateSync(bytes, { level: 9 }));
}

export function unpack(payload: string): { text: string } | { flaw: Flaw } {
  if (payload.length > MOST_LETTERS) return { flaw: "too large" };
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  const inflate = new Inflate((bytes, last) => {
    size += bytes.length;
    text += decoder.decode(bytes, { stream: !last });
  });
  try {
    const deflated = unseal(payload);
    for (let start = 0; start < deflated.length; start += SLICE_BYTES) {
      const end = start + SLICE_BYTES;
      inflate.push(deflated.subarray(start, end), end >= deflated.length);
      if (size > MOST_UNPACKED_BYTES) return { flaw: "too large" };
    }
  } catch {
    return { flaw: "damaged" };
  }
  return { text };
}
