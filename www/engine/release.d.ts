/** What the build puts before the text of the service worker. */
declare const RELEASE: {
  id: string;
  /** Texts that the release's page contains, from its head to its end. */
  marks: string[];
  /** From names to SHA-256 hashes, in base 64. */
  files: Record<string, string>;
  /** The same for z3's script, which the page caches when z3 is first used. */
  z3: Record<string, string>;
};
