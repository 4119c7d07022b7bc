import { isPkgtreeError, refusal } from "../errors.js";
import { sourceFileOf } from "../resolve/module.js";
import type { Resolver } from "../resolve/resolver.js";
import { compilePatterns } from "../scan/ignore-rules.js";
import { isSourcePath } from "../scan/module-files.js";
import { baseName, isOutside, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { isPythonScript, scanProject } from "../scan/scan.js";
import { isLink, kindOf } from "../scan/tree.js";
import { isWorthReading } from "./files/unread-files.js";

/** The files that a migration reads. */
export interface Inventory {
  /** Python that is rewritten and proved. */
  python: string[];
  /** Python that cannot or should not be written: it is ignored by git, or reached through a link. */
  untouchable: string[];
  others: string[];
}

const SCRIPT_SUFFIXES = /^[^.]+$|\.(?:cgi|fcgi|wsgi|tac)$/;

export function takeInventory(
  resolver: Resolver,
  movedFiles: Iterable<string>,
  onProgress: (done: number, total: number) => void,
): Inventory {
  const { project } = resolver;
  const scan = scanProject(project);
  const excluded = compilePatterns(project.exclude);
  const scripts = new Set(
    scan.others.filter((file) => SCRIPT_SUFFIXES.test(baseName(file)) && isScriptFile(project, file)),
  );
  const isOwn = (file: string) => !isOutside(file) && !excluded.ignores(file) && kindOf(project.tree, file) === "file";

  // An ignored file is the project's all the same if it moves, or if the project imports it.
  const reached = new Set([
    ...scan.sources,
    ...scripts,
    ...[...movedFiles].filter((file) => isSourcePath(file) && isOwn(file)),
  ]);
  let done = 0;
  for (const file of reached) {
    for (const { target } of resolver.importsOf(file)) {
      const imported =
        target.status === "found" && target.module.origin === "project" ? sourceFileOf(target.module) : undefined;
      if (imported !== undefined && !reached.has(imported) && isOwn(imported)) reached.add(imported);
    }
    onProgress(++done, reached.size);
  }
  const isWritable = (file: string) => {
    for (let path = file; path !== ""; path = parentPath(path)) {
      if (isLink(project.tree, path) || (path !== file && kindOf(project.tree, path) !== "folder")) return false;
    }
    return true;
  };
  const scanned = new Set(scan.links.length === 0 ? [...scan.sources, ...scripts] : []);
  const python = [...reached].filter((file) => scanned.has(file) || isWritable(file)).sort();
  const written = new Set(python);
  return {
    python,
    untouchable: [...new Set([...reached, ...scan.ignoredSources])].filter((file) => !written.has(file)),
    others: scan.others.filter((file) => !scripts.has(file) && isWorthReading(file) && !isLink(project.tree, file)),
  };
}

function isScriptFile({ tree }: Project, file: string): boolean {
  try {
    return /\.(?:wsgi|tac)$/.test(file) || isPythonScript(tree.read(file));
  } catch (error) {
    // It is reported when it is read as one of the other files.
    if (isPkgtreeError(error)) return false;
    throw error;
  }
}

/** Python that cannot be read may import a moved module, and then nothing can be proved. */
export function refuseIfUnreadable(project: Project, python: readonly string[]): void {
  const own = new Set(python);
  const excluded = compilePatterns(project.exclude);
  const isOwnFolder = (path: string) =>
    kindOf(project.tree, path) === "folder" && (path === "" || !excluded.ignores(`${path}/`));
  const problems = project.problems().filter(({ file }) => own.has(file) || (!isOutside(file) && isOwnFolder(file)));
  if (problems.length === 0) return;
  const lines = problems.slice(0, 20).map(({ file, message }) => `  ${file || "."}: ${message}`);
  throw refusal(
    `part of the project may mention a moved module, and cannot be analysed:\n${lines.join("\n")}`,
    "Fix that, or leave it out with --exclude.",
  );
}
