// Links: the plain `#e=…` that anyone can write, and the packed `#v1=…` that the page makes.
//
// Every link ever made keeps opening. A new format gets a new number, and its own kept fixtures.
// Reading never throws, whatever the fragment holds.

import { type Flaw, MOST_UNPACKED_BYTES, pack, unpack } from "./packing.ts";
import { fromRecord, type Settings, toRecord } from "./settings.ts";

export type Link =
  /** The fragment is empty, or is the name of a place in the page. */
  | { readonly kind: "none" }
  | { readonly kind: "settings"; readonly settings: Settings; readonly notice?: string }
  | { readonly kind: "refused"; readonly notice: string };

const FORMAT = 1;

const FLAWS: Record<Flaw, string> = {
  damaged: "This link is damaged or cut short, so it cannot be opened. Ask for it to be sent again.",
  "too large": "This link holds more than the limit of 1 MiB, so it was not opened.",
};

const LATER_FORMAT =
  "This link was made by a later version of heapfold. Reload the page while online to update it.";

const SWITCHES = new Map<string, boolean>([
  ...["on", "1", "true", ""].map((word) => [word, true] as const),
  ...["off", "0", "false"].map((word) => [word, false] as const),
]);

/** A parameter starts at `&name=`. Any other `&`, as in a hand-written `x<y&y=1`, is part of the text. */
const PARAMETER_START = /&(?:amp;)?(?=(?:[a-z_]{2,}|e)=|embed(?:&|$))/;

/** No entailment has `+` before its turnstile: there it is a space, as `urlencode` writes one. */
const FORM_ENCODED = /\+(?:%7C(?:-|%3D)|%E2%8A%A[28])/i;

function refuse(flaw: Flaw): Link {
  return { kind: "refused", notice: FLAWS[flaw] };
}

function fromFields(record: unknown): Link {
  const reading = fromRecord(record);
  if (!reading) return refuse("damaged");
  const { settings, ignored } = reading;
  if (ignored.length === 0) return { kind: "settings", settings };
  const names = ignored.slice(0, 5).map((name) => `“${name.slice(0, 20)}”`);
  const notice = `This link has settings that were not understood, and were left out: ${names.join(", ")}.`;
  return { kind: "settings", settings, notice };
}

function readPacked(payload: string): Link {
  // A program that finds links in prose may take the punctuation after one for a part of it.
  const unpacked = unpack(payload.match(/^[0-9A-Za-z]*/)?.[0] ?? "");
  return "flaw" in unpacked ? refuse(unpacked.flaw) : fromFields(JSON.parse(unpacked.text));
}

function plainField(name: string, value: string): [string, unknown] {
  switch (name) {
    case "e":
      return ["text", value];
    case "embed":
    case "exact":
    case "frame":
    case "marking":
    case "prune":
      return [name, SWITCHES.get(value)];
    case "seconds":
    case "entailment":
      return [name, Number(value)];
    case "step":
      return [name, value === "" ? [] : value.split(".")];
    default:
      return [name, value];
  }
}

function readPlain(fragment: string): Link {
  // A byte takes three characters at most.
  if (fragment.length > 4 * MOST_UNPACKED_BYTES) return refuse("too large");
  const spaced = FORM_ENCODED.test(fragment) ? fragment.replaceAll("+", "%20") : fragment;
  const parameters = spaced.split(PARAMETER_START).map((parameter) => {
    const [name = "", ...value] = parameter.split("=");
    return [name, decodeURIComponent(value.join("="))] as const;
  });
  const bytes = new TextEncoder().encode(parameters.map(([, value]) => value).join("")).length;
  if (bytes > MOST_UNPACKED_BYTES) return refuse("too large");
  const record = Object.fromEntries(parameters.map(([name, value]) => plainField(name, value)));
  return fromFields(record.lesson || record.marking ? { view: "course", ...record } : record);
}

/** What the fragment of an address, with or without its `#`, asks for. */
export function readLink(hash: string): Link {
  const fragment = hash.replace(/^#/, "");
  const packed = fragment.match(/^v(\d+)(?:=|%3D|$)/i);
  try {
    if (!packed) return fragment.includes("=") ? readPlain(fragment) : { kind: "none" };
    const format = Number(packed[1]);
    if (format > FORMAT) return { kind: "refused", notice: LATER_FORMAT };
    return format === FORMAT ? readPacked(fragment.slice(packed[0].length)) : refuse("damaged");
  } catch {
    // Bad percent-encoding, or bad JSON.
    return refuse("damaged");
  }
}

/** The fragment, with its `#`, that restores the settings. `undefined` if they are past the limit. */
export function writeLink(settings: Settings): string | undefined {
  const payload = pack(JSON.stringify(toRecord(settings)));
  return payload === undefined ? undefined : `#v${FORMAT}=${payload}`;
}
