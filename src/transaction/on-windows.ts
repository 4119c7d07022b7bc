import { chmodSync, lstatSync, unlinkSync } from "node:fs";
import { errorCode } from "../errors.js";

const HELD_OPEN = new Set(["EPERM", "EACCES", "EBUSY"]);
const MILLISECONDS_BETWEEN_TRIES = [10, 20, 50, 100, 200, 400, 800];

/**
 * Windows cannot rename or remove what is open, and a virus scanner or an indexer opens each new file for a moment.
 * `makeWay` removes the other causes of the same errors.
 */
export function whenClosed(operation: () => void, makeWay?: () => void): void {
  for (const pause of process.platform === "win32" ? MILLISECONDS_BETWEEN_TRIES : []) {
    try {
      operation();
      return;
    } catch (error) {
      if (!HELD_OPEN.has(errorCode(error) ?? "")) throw error;
    }
    try {
      makeWay?.();
    } catch {
      // The next try reports what is wrong.
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  operation();
}

/** Windows neither replaces a read-only file nor removes a read-only folder, as Explorer marks those with an icon. */
export function clearReadOnly(path: string): void {
  const stats = lstatSync(path);
  if (!stats.isSymbolicLink() && (stats.mode & 0o200) === 0) chmodSync(path, stats.mode | 0o200);
}

/** A link to a folder counts as a folder, which no rename replaces. An undo copes with the moment in which it is gone. */
export function makeWayForRename(from: string, to: string): void {
  if (lstatSync(to).isSymbolicLink() && lstatSync(from).isSymbolicLink()) unlinkSync(to);
  else clearReadOnly(to);
}
