/** What a service worker tells the open pages of its release, on the channel `heapfold SCOPE`. */
export interface Report {
  readonly release: string;
  /** Why the release is not all in the cache. */
  readonly trouble?: string | undefined;
  /** It is from a worker that was to take over, and will not. */
  readonly isArriving?: boolean;
}
