import { constants, deflateRawSync } from "node:zlib";
import { seal } from "../../www/state/packing.ts";

/** A well-formed link that would unpack to so many GiB, at about 1.4 MB for each. */
export function linkBomb(gibibytes) {
  // A flushed block ends on a byte boundary, so copies of it make one stream.
  const block = deflateRawSync(Buffer.alloc(16 << 20, " "), { finishFlush: constants.Z_SYNC_FLUSH });
  return `#v1=${seal(Buffer.concat([...Array(64 * gibibytes).fill(block), deflateRawSync("{}")]))}`;
}
