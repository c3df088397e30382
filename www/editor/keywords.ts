/** The words that the editor colours and completes. Whether a text uses them rightly is for the parser to say. */

export const SPATIAL = ["Array", "Arr", "Arr2", "emp", "ls", "lseg", "list", "tree"];
export const LOGICAL = [
  "pred",
  "len",
  "rev",
  "Ex",
  "exists",
  "All",
  "forall",
  "true",
  "false",
  "nil",
  "null",
];
export const STATEMENTS = [
  "if",
  "else",
  "while",
  "invariant",
  "assert",
  "malloc",
  "free",
  "skip",
  ..."for do od then fi cons alloc dispose struct proc requires ensures return".split(" "),
];

/** A character that can stand inside a name, as a class of a regular expression. */
export const NAME_PART = String.raw`[\p{L}\p{N}_'′]`;
