// What bench/limits.mjs takes from shapes.js, which as a test file is not type-checked.

export const SHAPES: {
  limit: string;
  shape: string;
  most: number;
  far: number;
  words: string;
  text(size: number): string;
}[];
