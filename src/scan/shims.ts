import { joinNames, lineage } from "../python/names.js";
import type { PythonFile } from "../python/python-file.js";
import type { Source } from "../python/source.js";
import { nameShimIn } from "./name-shims.js";
import { Naming } from "./naming.js";
import type { Project } from "./project.js";
import { scanProject } from "./scan.js";

/**
 * An old name that `migrate --shims` keeps working. For a module it is a file, and a package's stands for its
 * submodules too. For a definition, whose names are `module:name`, it is part of the file.
 */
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
    const shims = names ? [{ file, ...names }] : definitionShimsIn(project, facts);
    facts.release();
    return shims;
  });
}

export function isOfDefinition({ oldName }: Shim): boolean {
  return oldName.includes(":");
}

function definitionShimsIn(project: Project, facts: PythonFile): Shim[] {
  return (nameShimIn(facts)?.names ?? []).map(({ name, newName, home: { from, names } }) => {
    const { name: module, packageName } = new Naming(project, false).ofFile(facts.path);
    const around = from?.level ? (lineage(packageName).at(-from.level) ?? "") : "";
    const home = joinNames(joinNames(around, from?.module ?? ""), names[0]?.name ?? "");
    return { file: facts.path, oldName: `${module}:${name}`, newName: `${home}:${newName}` };
  });
}
