// The door of every npm command. It is in a syntax that old versions of Node can read, so that it can turn them away.

import { refusal } from "./node-version.mjs";

const reason = refusal(process.versions.node);
if (reason) {
  console.error(`heapfold: ${reason}`);
  process.exit(1);
}

import("./commands.mjs");
