/** What the build puts before the text of the service worker. `files` and `z3` are from names to hashes. */
declare const RELEASE: { id: string; files: Record<string, string>; z3: Record<string, string> };
