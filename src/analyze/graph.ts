import type { Resolver, Target } from "../resolve/resolver.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";

/** The project's source files with every import resolved: `resolver.importsOf(file)` is now free. */
export interface ImportGraph {
  resolver: Resolver;
  files: readonly string[];
}

export function buildGraph(project: Project, onProgress?: (done: number, total: number) => void): ImportGraph {
  const files = scanProject(project).sources;
  project.sources.skimOnly();
  const resolver = projectResolver(project, files);
  for (const [index, file] of files.entries()) {
    resolver.importsOf(file);
    project.sources.get(file).release();
    onProgress?.(index + 1, files.length);
  }
  return { resolver, files };
}

/** For each file, the project's own files that it imports, in order of their names. It keeps nothing else. */
export function importedFiles(project: Project): Map<string, string[]> {
  const files = scanProject(project).sources;
  project.sources.skimOnly();
  const resolver = projectResolver(project, files);
  const graph = new Map<string, string[]>();
  const imported = new Set<string>();
  const add = (_statement: unknown, _name: unknown, target: Target) => {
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
