import type { Source } from "../python/source.js";
import type { Project } from "./project.js";
import { scanProject } from "./scan.js";

/** A module left at an old name by `migrate --shims`. A package's shim stands for its submodules too. */
export interface Shim {
  file: string;
  oldName: string;
  newName: string;
}

/** The first line may be a shebang or a coding line. */
const MARK = /^(?:[^\r\n]*(?:\r\n?|\n))??# pkgtree shim 1: (\S+) -> (\S+)/;
const MARK_WINDOW = 2048;

export function readShim(source: Source): Omit<Shim, "file"> | undefined {
  const [, oldName, newName] = MARK.exec(source.slice(0, MARK_WINDOW)) ?? [];
  return oldName && newName ? { oldName, newName } : undefined;
}

export function findShims(project: Project): Shim[] {
  return scanProject(project).sources.flatMap((file) => {
    const facts = project.sources.get(file);
    const names = readShim(facts.source);
    facts.release();
    return names ? [{ file, ...names }] : [];
  });
}
