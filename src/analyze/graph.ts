import type { Resolver } from "../resolve/resolver.js";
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
  const resolver = projectResolver(project, files);
  for (const [index, file] of files.entries()) {
    resolver.importsOf(file);
    project.sources.get(file).release();
    onProgress?.(index + 1, files.length);
  }
  return { resolver, files };
}

/** For each file, the project's own files that it imports, in order of their names. */
export function importedFiles({ resolver, files }: ImportGraph): Map<string, string[]> {
  const graph = new Map<string, string[]>();
  for (const file of files) {
    const imported = new Set<string>();
    for (const { target } of resolver.importsOf(file)) {
      if (target.status === "found" && target.module.origin === "project" && target.module.file !== undefined) {
        imported.add(target.module.file);
      }
    }
    graph.set(file, [...imported].sort());
  }
  return graph;
}
