import { baseName, isOutside, parentPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { kindOf } from "../../scan/tree.js";
import { isTestFile } from "../names/name-strength.js";
import type { Evidence } from "../reference.js";
import { componentsOf, type PathValue, type Piece, textsOf, walkFrom } from "./path-value.js";
import { isListing, type Usage } from "./usage.js";

/** A path with no anchor, as it is written. */
interface Relative {
  names: string[];
  /** Something unknown stands before it, or a slash does. */
  isEnding: boolean;
  /** Something unknown or a glob follows it. */
  isOpen: boolean;
  endsInSlash: boolean;
  isBuilt: boolean;
  usage: Usage;
}

/** Scripts that their tools run in their own folder. */
const RUNS_IN_ITS_FOLDER = /^(?:setup|conf|noxfile|fabfile|tasks|manage)\.py$/;
/** A file system refuses 256 bytes, and a character may take three. */
const LONGEST_NAME = 85;
const MODULE_FILE = /\.(?:py[ixw]?|pxd)$/;

interface Placement {
  start: string;
  evidence: Evidence;
}

/** Works out which folder a path with no anchor counts from, by what exists, and how sure that is. */
export function placeRelative(
  project: Project,
  file: string,
  value: PathValue,
  usage: Usage,
): (Placement & { tail: Piece[] }) | undefined {
  const tail = value.tail.slice(value.tail.findIndex(({ text }) => text !== undefined));
  const isEnding = /^[/\\]/.test(tail[0]?.text ?? "");
  const followsUnknown = tail.length < value.tail.length;
  if (followsUnknown && !isEnding) return undefined;
  const { names, rest } = componentsOf(tail);
  const path = {
    names: textsOf(names),
    isEnding,
    isOpen: rest !== undefined,
    endsInSlash: tail.at(-1)?.text?.endsWith("/") ?? false,
    isBuilt: value.isBuilt || followsUnknown,
    usage,
  };
  const placed = placementOf(project, file, path);
  return placed && !isOutside(placed.start) ? { ...placed, tail } : undefined;
}

function placementOf(project: Project, file: string, path: Relative): Placement | undefined {
  const { names, usage, isEnding, isBuilt } = path;
  const isLone = names.length === 1 && !path.isOpen;
  const isCommandWord = usage === "argument" && path.endsInSlash;
  const isTaken =
    !isEnding && (usage === "file" || isCommandWord || isListing(usage) || (isBuilt && usage !== "look-alike"));
  if (names.some((name) => name.length > LONGEST_NAME || name.includes("\n"))) return undefined;
  if (names.every((name) => /^\.+$/.test(name))) return undefined;
  if (isLone && !isTaken && !MODULE_FILE.test(names[0] as string)) return undefined;

  const folder = parentPath(file);
  const working = RUNS_IN_ITS_FOLDER.test(baseName(file)) ? folder : "";
  const reaches = (start: string) => {
    const target = walkFrom(start, names);
    return !isOutside(target) && kindOf(project.tree, target) !== undefined;
  };
  const starts = names.length === 1 && !isTaken ? [working] : [working, folder, "", ...project.roots];
  const isDeep = names.length > 2 && !isEnding && !path.isOpen && usage !== "look-alike";
  // Three names in a row that lead somewhere spell nothing else.
  if (isDeep && !names.includes("..") && reaches(working)) return { start: working, evidence: "certain" };
  const start = starts.find(reaches) ?? (usage === "ending" ? startOfEnding(project, names) : undefined);
  if (start === undefined) return undefined;

  const isFile = !path.isOpen && kindOf(project.tree, walkFrom(start, names)) === "file";
  if (usage === "ending")
    return isFile || names.length > 1 ? { start, evidence: isFile ? "certain" : "likely" } : undefined;
  if (!isFile && !isTaken && (usage === "look-alike" || (isEnding && !isBuilt) || names.length === 1)) {
    return isBuilt && names.length === 1 && path.isOpen && !isEnding ? { start, evidence: "likely" } : undefined;
  }
  // A test may build such a file under a folder of its own.
  const isUnderUnknown = isEnding && isBuilt && (isTestFile(file) || !MODULE_FILE.test(names.at(-1) ?? ""));
  const isWhole = isFile && names.length > 1 && usage !== "look-alike" && !isUnderUnknown;
  // It lies beside the file, which knows its own place, so it is joined to that somewhere.
  const isBeside = start === folder && project.sources.get(file).source.bytes.includes("__file__");
  const isSure =
    (isTaken && (start === working || isFile || isBeside)) || (isWhole && (start !== folder || start === working));
  return { start, evidence: isSure ? "certain" : "likely" };
}

const filesByName = new WeakMap<Project, Map<string, string[]>>();

/** The folder before the one source file whose path ends so. */
function startOfEnding(project: Project, names: readonly string[]): string | undefined {
  if (!MODULE_FILE.test(names.at(-1) ?? "")) return undefined;
  let index = filesByName.get(project);
  if (!index) {
    index = new Map();
    for (const file of scanProject(project).sources)
      if (!index.get(baseName(file))?.push(file)) index.set(baseName(file), [file]);
    filesByName.set(project, index);
  }
  const ending = `/${names.join("/")}`;
  const [only, another] = (index.get(names.at(-1) as string) ?? []).filter((file) => `/${file}`.endsWith(ending));
  return only && !another ? only.slice(0, Math.max(0, only.length - ending.length)) : undefined;
}
