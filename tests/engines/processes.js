// Whether the browser that this process started is at work, as Linux's /proc tells it.

import { readdirSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

/** The fields of a process or thread that follow its name, or none if it has ended. */
function stat(folder) {
  try {
    return readFileSync(`${folder}/stat`, "utf8").split(") ").at(-1).split(" ");
  } catch {
    return [];
  }
}

function numbered(folder) {
  try {
    return readdirSync(folder).filter((name) => /^\d+$/.test(name));
  } catch {
    return [];
  }
}

function threads() {
  const all = numbered("/proc").map((id) => ({ id, parent: stat(`/proc/${id}`)[1] }));
  const below = (id) => all.filter(({ parent }) => parent === id).flatMap(({ id }) => [id, ...below(id)]);
  return below(String(process.pid)).flatMap((id) =>
    numbered(`/proc/${id}/task`).map((thread) => `/proc/${id}/task/${thread}`),
  );
}

/**
 * How many threads are ready to run at each of twenty looks. A solver never sleeps, whatever else the machine is
 * doing, and all the browser's other threads soon do.
 */
export async function restlessThreads() {
  let restless = threads();
  for (let look = 0; look < 20 && restless.length > 0; look++) {
    restless = restless.filter((thread) => stat(thread)[0] === "R");
    await setTimeout(25);
  }
  return restless.length;
}
