/** z3's two files, as `scripts/z3.mjs` ships them. */
declare module "virtual:z3" {
  export interface File {
    readonly url: string;
    /** SHA-256, in base 64. */
    readonly hash: string;
    readonly bytes: number;
    readonly type: string;
  }
  export const SCRIPT: File;
  /** Gzipped. */
  export const MODULE: File;
}
