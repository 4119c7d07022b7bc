import { type LoadEdge, loadEdgesOf } from "../../analyze/load-edges.js";
import { shortestChain } from "../../analyze/traversal.js";
import { lineage, parentName } from "../../python/names.js";
import { sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import type { Context } from "../context.js";
import type { Note } from "../note.js";

/** A module that moves into a package now runs that package's `__init__` first, which may import its importers. */
export function cycleNotes({ map, loading }: Context, final: Resolver, oldPath: (path: string) => string): Note[] {
  const packages = new Set(map.relocation.rules.flatMap(({ to }) => lineage(parentName(to))));
  const edges = new Map<string, LoadEdge[]>();
  const edgesOf = (file: string) =>
    edges.get(file) ?? (edges.set(file, loadEdgesOf(final, file)).get(file) as LoadEdge[]);
  return [...packages].flatMap((name): Note[] => {
    const module = final.findModule(name);
    const init = module && sourceFileOf(module);
    if (!init) return [];
    const isNew = ({ importer, imported }: LoadEdge) =>
      imported !== init || !loading.inOneCycle(oldPath(importer), oldPath(init));
    const chain = shortestChain(
      [init],
      (file) => edgesOf(file).filter(isNew),
      ({ imported }) => imported,
      (file) => file === init,
    );
    const [first] = chain ?? [];
    if (!chain || !first) return [];
    const message = `a new cycle runs through ${init}: ${[init, ...chain.map(({ imported }) => imported)].join(" -> ")}`;
    const advice = `it fails if ${chain.at(-1)?.importer} is imported first and ${init} needs a name from it; defer one of these imports`;
    return [{ kind: "new-cycle", file: oldPath(init), line: first.statement.line, message, advice }];
  });
}
