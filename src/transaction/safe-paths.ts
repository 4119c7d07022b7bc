import { LIMITS } from "../limits.js";
import { PARTIAL, STORE } from "./store-layout.js";

/** The project folder itself is "". */
export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const inFolder = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

/** Equal for names that some file system takes to be the same. */
export const folded = (path: string): string => path.normalize("NFC").toLowerCase();

/** The given folders and all above them but the project's own, parents first. */
export function withAncestors(folders: Iterable<string>): string[] {
  const all = new Set<string>();
  for (const start of folders) {
    for (let folder = start; folder && !all.has(folder); folder = parentOf(folder)) all.add(folder);
  }
  return [...all].sort();
}

const RESERVED = new Set([".git", "git~1", ".hg", ".svn", STORE, "pkgtre~1", PARTIAL]);

/** Node can make such a file, but Python and git cannot open it. */
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

/** HFS+ ignores invisible characters in a name; NTFS ignores a stream name, and dots and spaces at the end. */
function isReserved(name: string): boolean {
  const visible = folded(name).replace(/\p{Cf}/gu, "");
  const stem = /^\.?[^.: ]*/.exec(visible)?.[0] ?? "";
  return RESERVED.has(stem) && /^[. ]*(:|$)/.test(visible.slice(stem.length));
}

/** Why a transaction may not touch this path, judging by its text alone. */
export function whyForbidden(path: string): string | undefined {
  const names = path.split("/");
  if (path.startsWith("/") || names.includes("..")) return "is outside the project";
  const strange = process.platform === "win32" ? /[\0\\:<>"|?*]|[. ](\/|$)/ : /\0/;
  if (names.includes("") || names.includes(".") || strange.test(path)) return "is not a plain relative path";
  if (process.platform === "win32" && names.some((name) => DEVICE.test(name))) return "names a device on Windows";
  if (names.length > LIMITS.folderDepth + 1) return `is more than ${LIMITS.folderDepth} folders deep`;
  if (names.some(isReserved)) return "belongs to version control or to pkgtree";
  return undefined;
}
