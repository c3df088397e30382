// The settings of this tab, kept in step with its address, its history, and the saved drafts and documents.
//
// Only typing writes a draft. A link, an example or a file is shown without touching one, and editing
// it starts a new draft beside the old. An embedded page touches neither history nor storage.

import { latestWriting, loadDrafts, migrateDrafts, noteBusy, saveWriting, wasLeftBusy } from "./drafts.ts";
import {
  noteLeaving,
  type Place,
  placeBeforeReload,
  placeInEntry,
  type Source,
  siteAddress,
  writeEntry,
} from "./history.ts";
import { beforeLeaving } from "./leaving.ts";
import { readLink, writeLink } from "./link.ts";
import { DEFAULTS, type Settings, sameWriting, type View } from "./settings.ts";
import { isFull } from "./storage.ts";

export type { Source };

export interface SessionState extends Place {
  /** A tab died while working on this text: check it only after an edit or `release`. */
  readonly held: boolean;
  readonly notice?: string;
}

type Arrival = Omit<SessionState, "held">;

/** Safari throws at more than 100 changes of the history in 30 seconds. */
const SAVE_INTERVAL_MILLIS = 350;

const NO_SELECTION = { entailment: 0, step: [], proof: "" };

const NOT_SAVED = "This browser did not let the draft be stored. Use Save or Share to keep your text.";
const FULL =
  "The browser's storage is full, so your latest changes are not being kept. Save this text as a file, or use “Back up everything”. Deleting documents for good makes room.";
const TOO_LARGE = "The text is past the limit of 1 MiB for a link. Save it as a file instead.";

const hasWriting = ({ text, lessonText }: Settings) => (text + lessonText).trim() !== "";

export class Session {
  #state: SessionState;
  readonly #firstTexts: Partial<Record<View, string>>;
  readonly #listeners = new Set<() => void>();
  /** What each view showed last. */
  readonly #lastInView = new Map<View, Place>();
  /** The stored draft that the next save replaces. */
  #editOf: Settings | undefined;
  #draftIsStale = false;
  #entryIsStale = false;
  #saveTimer: ReturnType<typeof setTimeout> | undefined;
  /** Whether the storage has refused what is shown. That is said once, and again after it has worked. */
  #isUnsaved = false;
  #guards = 0;

  /** `firstTexts` is what each view shows when there is no link and no draft. */
  constructor(firstTexts: Partial<Record<View, string>>) {
    this.#firstTexts = firstTexts;
    const link = readLink(location.hash);
    if (link.kind !== "settings" || !link.settings.embed) migrateDrafts();
    const reloaded = placeBeforeReload();
    const place = reloaded ?? placeInEntry() ?? this.#placeInAddress(() => this.#home());
    this.#state = { ...place, held: place.source !== "example" && wasLeftBusy(place.settings) };
    this.#editOf = place.source === "draft" ? place.settings : undefined;
    if (reloaded) writeEntry("replaceState", reloaded);
    addEventListener("popstate", () => this.#followHistory());
    beforeLeaving(() => this.#leave());
    addEventListener("beforeunload", (event) => this.#isUnsaved && isFull() && event.preventDefault());
  }

  get state(): SessionState {
    return this.#state;
  }

  /** Calls the listener after each change of `state`. The result unsubscribes it. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Typing, a switch or a selection: it changes the current history entry. */
  edit(patch: Partial<Settings>): void {
    const before = this.#state;
    const settings = { ...before.settings, ...patch };
    const typed = !sameWriting(settings, before.settings);
    const source = typed ? "draft" : before.source;
    this.#draftIsStale = source === "draft";
    this.#entryIsStale = true;
    this.#set({ ...before, settings, source, held: before.held && !typed });
    this.#saveSoon();
  }

  /** Shows an example, a file or a lesson, in a new history entry. */
  navigate(patch: Partial<Settings>): void {
    this.#push({ settings: { ...this.#state.settings, ...NO_SELECTION, ...patch }, source: "example" });
  }

  /** Goes to a view, as it was left. */
  show(view: View): void {
    if (view !== this.#state.settings.view) this.#push(this.#lastInView.get(view) ?? this.#home(view));
  }

  /** The saved drafts other than what is shown, newest first. */
  drafts(): Settings[] {
    const { settings } = this.#state;
    const own = this.#editOf ?? settings;
    return loadDrafts().filter(
      (draft) => hasWriting(draft) && !sameWriting(draft, settings) && !sameWriting(draft, own),
    );
  }

  restore(draft: Settings): void {
    this.#push({ settings: draft, source: "draft" });
  }

  /** The address that restores the current settings, with any changes. */
  link(patch: Partial<Settings> = {}): { url: string } | { error: string } {
    const fragment = writeLink({ ...this.#state.settings, ...patch });
    return fragment === undefined ? { error: TOO_LARGE } : { url: siteAddress() + fragment };
  }

  dismiss(): void {
    this.#set({ ...this.#state, notice: undefined });
  }

  release(): void {
    this.#set({ ...this.#state, held: false });
  }

  /** Marks the start of work on the text; call the result at its end. See `SessionState.held`. */
  guard(): () => void {
    if (this.#state.settings.embed) return () => {};
    let running = true;
    this.#guards++;
    noteBusy(this.#state.settings);
    return () => {
      if (running && --this.#guards === 0) noteBusy(undefined);
      running = false;
    };
  }

  /** The latest draft, of one view or of any, or else the first example. */
  #home(view?: View): Place {
    const draft = latestWriting(view);
    if (draft && hasWriting(draft)) return { settings: draft, source: "draft" };
    const shown = view ?? DEFAULTS.view;
    return { settings: { ...DEFAULTS, view: shown, text: this.#firstTexts[shown] ?? "" }, source: "example" };
  }

  #placeInAddress(otherwise: () => Place): Arrival {
    const link = readLink(location.hash);
    if (link.kind === "none") return otherwise();
    if (link.kind === "refused") return { ...otherwise(), notice: link.notice };
    return { settings: link.settings, source: "link", notice: link.notice };
  }

  #followHistory(): void {
    // The entry that was left can no longer be written.
    this.#entryIsStale = false;
    this.#save();
    const { settings, source } = this.#state;
    const stay = (): Place => (location.hash === "" ? this.#home() : { settings, source });
    this.#arrive(placeInEntry() ?? this.#placeInAddress(stay));
  }

  #push(place: Place): void {
    this.#entryIsStale = true;
    this.#save();
    if (!this.#state.settings.embed) writeEntry("pushState", place);
    this.#arrive(place);
  }

  #arrive({ settings, source, notice }: Arrival): void {
    const left = this.#state;
    this.#lastInView.set(left.settings.view, { settings: left.settings, source: left.source });
    this.#editOf = source === "draft" ? settings : undefined;
    this.#isUnsaved = false;
    this.#set({ settings, source, notice, held: left.held && sameWriting(settings, left.settings) });
  }

  #leave(): void {
    this.#save();
    if (this.#guards > 0) noteBusy(undefined);
    // A place with no entry of its own is read afresh: a later release may open a link that this one refused.
    if (!this.#state.settings.embed) noteLeaving(placeInEntry() && this.#state);
  }

  #set(state: SessionState): void {
    this.#state = state;
    if (!state.settings.embed) noteLeaving(undefined);
    for (const listener of [...this.#listeners]) listener();
  }

  /** Saves at once, unless that was just done: then when the interval ends. */
  #saveSoon(): void {
    if (this.#saveTimer !== undefined || !(this.#draftIsStale || this.#entryIsStale)) return;
    this.#saveTimer = setTimeout(() => {
      this.#saveTimer = undefined;
      this.#saveSoon();
    }, SAVE_INTERVAL_MILLIS);
    this.#save();
  }

  #save(): void {
    const { settings } = this.#state;
    const draft = this.#draftIsStale || this.#isUnsaved;
    const entry = this.#entryIsStale;
    this.#draftIsStale = false;
    this.#entryIsStale = false;
    if (settings.embed) return;
    if (entry) writeEntry("replaceState", this.#state);
    if (!draft) return;
    const wasUnsaved = this.#isUnsaved;
    this.#isUnsaved = !saveWriting(settings, this.#editOf);
    if (!this.#isUnsaved) this.#editOf = settings;
    if (wasUnsaved === this.#isUnsaved) return;
    this.#set({ ...this.#state, notice: wasUnsaved ? undefined : isFull() ? FULL : NOT_SAVED });
  }
}

/** What each view of the page is given. */
export interface ViewProps {
  session: Session;
  state: SessionState;
}
