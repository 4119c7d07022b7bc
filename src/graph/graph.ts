import type { ImportStatement } from "../python/lexer/import-statement.js";
import type { Resolver, Target } from "../resolve/resolver.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import { DiskTree } from "../scan/disk-tree.js";
import type { Project } from "../scan/project.js";
import { ReadAhead } from "../scan/read-ahead.js";
import { scanProject } from "../scan/scan.js";
import { type Deferral, isLeftOut } from "./deferral.js";

/** The project's source files with every import resolved: `resolver.importsOf(file)` is now free. */
export interface ImportGraph {
  resolver: Resolver;
  files: readonly string[];
}

/** With fewer files and folders, a thread costs more than it saves. */
const WORTH_A_THREAD = 700;

/** For a query that will resolve every file, and may then search them all for some patterns. */
export function startSkimming(project: Project, patterns: readonly RegExp[] = []): ImportGraph {
  let ahead: ReadAhead | undefined | null = null;
  let folders = 0;
  const consider = (size: number) => {
    // The thread reads the disk, where the files of a planned tree are not.
    if (ahead === null && size >= WORTH_A_THREAD && project.tree instanceof DiskTree)
      ahead = ReadAhead.start(project.dir);
    return ahead ?? undefined;
  };
  const files = scanProject(project, (sources) => consider(sources + folders++)).sources;
  // After the scan, a thread would start too late for all but the largest projects.
  project.sources.skimOnly(consider(files.length / 4)?.read(files, patterns));
  return { resolver: projectResolver(project, files), files };
}

type OnProgress = (done: number, total: number) => void;

export function buildGraph(project: Project, onProgress?: OnProgress): ImportGraph {
  return resolveAll(startSkimming(project), onProgress);
}

export function resolveAll({ resolver, files }: ImportGraph, onProgress?: OnProgress): ImportGraph {
  const { project } = resolver;
  for (const [index, file] of files.entries()) {
    resolver.importsOf(file);
    project.sources.get(file).release();
    onProgress?.(index + 1, files.length);
  }
  return { resolver, files };
}

/** For each file, the project's own files that it imports, in order of their names. It keeps nothing else. */
export function importedFiles(project: Project, without: readonly Deferral[] = []): Map<string, string[]> {
  const { resolver, files } = startSkimming(project);
  const graph = new Map<string, string[]>();
  const imported = new Set<string>();
  let previous: Target | undefined;
  const add = ({ context }: ImportStatement, _name: unknown, target: Target) => {
    if (target === previous || isLeftOut(context, without)) return;
    previous = target;
    if (target.status === "found" && target.module.origin === "project" && target.module.file !== undefined) {
      imported.add(target.module.file);
    }
  };
  for (const file of files) {
    resolver.visitImports(file, add);
    graph.set(file, [...imported].sort());
    imported.clear();
    project.sources.get(file).forget();
  }
  return graph;
}
