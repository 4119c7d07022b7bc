import type { Stats } from "node:fs";
import { type Disk, fileFingerprint } from "./disk.js";

/** Git converts a file in memory too, and no source file comes near this. */
const LARGEST_TEXT = 256 * 2 ** 20;

/** Whether a text file has this fingerprint once its line ends are all LF, or all CRLF, as git converts them. */
export function differsOnlyInLineEnds(disk: Disk, path: string, stats: Stats, content: string): boolean {
  if (!stats.isFile() || stats.size > LARGEST_TEXT) return false;
  let text = "";
  disk.read(path, (piece) => {
    text += Buffer.from(piece).toString("latin1");
  });
  if (text.includes("\0")) return false;
  return ["\n", "\r\n"].some((end) => fileFingerprint(Buffer.from(text.replace(/\r?\n/g, end), "latin1")) === content);
}
