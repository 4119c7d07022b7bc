import type { Project } from "../scan/project.js";
import { isScript } from "./importer.js";
import { sourceFileOf } from "./module.js";
import { Resolver } from "./resolver.js";

/** For each file, the different lists of added packages with which the project's own modules import it. */
export type ScopedContexts = Map<string, string[][]>;

/** Bounds the work on a project that adds packages in every possible order. */
const MOST_CONTEXTS = 16;

/** Follows `addpack` down the import graph, which is what `--via` says by hand for one lookup. */
export function findScopedContexts(project: Project, files: readonly string[]): ScopedContexts {
  const resolvers = new Map<string, Resolver>();
  const spread = (seeds: readonly string[]): ScopedContexts => {
    const contexts: ScopedContexts = new Map();
    const pending = seeds.map((file): [string, string[]] => [file, []]);
    for (const [file, inherited] of pending) {
      const resolver = resolvers.get(inherited.join()) ?? resolverWith(project, inherited);
      resolvers.set(inherited.join(), resolver);
      for (const { statement, target } of resolver.importsOf(file)) {
        const imported = target.status === "found" && target.module.origin === "project" && sourceFileOf(target.module);
        if (!imported) continue;
        const added = resolver.addedPackages(file, statement.start);
        const known = contexts.get(imported) ?? [];
        if (known.length >= MOST_CONTEXTS || known.some((list) => list.join() === added.join())) continue;
        contexts.set(imported, [...known, added]);
        pending.push([imported, added]);
      }
    }
    return contexts;
  };
  const imported = spread(files);
  return spread(files.filter((file) => !imported.has(file) || isScript(project, file)));
}

export function resolverWith(project: Project, inherited: readonly string[]): Resolver {
  return new Resolver(project, { strategy: "scoped-path", inherited: () => inherited });
}

/** A resolver for work on the whole project, where each file's importers are known. */
export function projectResolver(project: Project, files: readonly string[], strategy = project.strategy): Resolver {
  if (strategy !== "scoped-path") return new Resolver(project, { strategy });
  const contexts = findScopedContexts(project, files);
  return new Resolver(project, { strategy, inherited: (file) => contexts.get(file)?.flat() ?? [] });
}
