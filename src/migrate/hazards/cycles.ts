import { type LoadEdge, loadEdgesOf } from "../../graph/load-edges.js";
import { shortestChain } from "../../graph/traversal.js";
import { lineage, parentName } from "../../python/names.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";
import type { ExpectedOf } from "../rewrite/imports/rewrite-imports.js";

/** Importing a module runs the `__init__` of each package around it first, and a move changes which those are. */
export function cycleNotes(
  context: Context,
  final: Resolver,
  oldPath: (path: string) => string,
  expectedOf: ExpectedOf,
): Note[] {
  const created = newCycles(context, final, oldPath, expectedOf);
  const reported = new Set(created.map(({ file }) => file));
  return [...created, ...reorderedCycles(context).filter(({ file }) => !reported.has(file))];
}

function cycleThrough(init: string, edgesOf: (file: string) => LoadEdge[]): LoadEdge[] | undefined {
  return shortestChain(
    [init],
    edgesOf,
    ({ imported }) => imported,
    (file) => file === init,
  );
}

function describeCycle(init: string, chain: readonly LoadEdge[]): string {
  return [init, ...chain.map(({ imported }) => imported)].join(" -> ");
}

/** The `__init__` of a module's new package may import its importers, and that of its old one may import it. */
function newCycles(
  { map, loading }: Context,
  final: Resolver,
  oldPath: (path: string) => string,
  expectedOf: ExpectedOf,
): Note[] {
  const packages = new Set(
    map.relocation.rules.flatMap(({ module, to }) => [
      ...lineage(parentName(to)),
      ...(module.parent ? ancestryOf(module.parent) : []).map((outer) => map.newName(outer)),
    ]),
  );
  const edges = new Map<string, LoadEdge[]>();
  const edgesOf = (file: string) =>
    edges.get(file) ?? (edges.set(file, loadEdgesOf(final, file)).get(file) as LoadEdge[]);
  return [...packages].flatMap((name): Note[] => {
    const module = final.findModule(name);
    const init = module && sourceFileOf(module);
    if (!init) return [];
    const isNew = ({ importer, imported }: LoadEdge) =>
      imported !== init || !loading.inOneCycle(oldPath(importer), oldPath(init));
    const chain = cycleThrough(init, (file) => edgesOf(file).filter(isNew));
    const [first] = chain ?? [];
    if (!chain || !first) return [];
    const message = `a new cycle runs through ${init}: ${describeCycle(init, chain)}`;
    const advice = `it fails if ${chain.at(-1)?.importer} is imported first and ${init} needs a name from it; defer one of these imports`;
    const file = oldPath(init);
    const position = final.importsOf(init).findIndex(({ statement }) => statement === first.statement);
    // An import that is added at the end stands on a line that the old file does not have.
    const { source } = map.before.project.sources.get(file);
    const oldLine = expectedOf(file)?.[position]?.line ?? first.statement.line;
    const line = Math.min(oldLine, source.lineOf(Math.max(0, source.bytes.length - 1)));
    return [{ kind: "new-cycle", file, line, message, advice }];
  });
}

/** A cycle that works may do so only from the end at which it has always been entered. */
function reorderedCycles({ map, loading }: Context): Note[] {
  const notes = new Map<string, Note | undefined>();
  const initsOf = (modules: (Module | undefined)[]) =>
    modules.flatMap((module) => (module && sourceFileOf(module)) ?? []);
  for (const { module, from, to } of map.relocation.rules) {
    const was = initsOf(ancestryOf(module).slice(0, -1));
    const is = initsOf(lineage(parentName(to)).map((name) => map.moduleNamed(name)));
    const kept = was.filter((init) => is.includes(init));
    for (const init of [...was, ...is]) {
      if (notes.has(init) || kept.some((outer) => loading.loads(outer, init))) continue;
      const chain = cycleThrough(init, (file) => loadEdgesOf(map.before, file));
      const change = is.includes(init) ? "now starts" : "no longer starts";
      notes.set(
        init,
        chain && {
          kind: "new-cycle",
          file: init,
          line: chain[0]?.statement.line ?? 1,
          message: `importing ${from} ${change} with this file, which is in a cycle: ${describeCycle(init, chain)}`,
          advice: `the cycle may be entered at another place; try "import ${to}" in a fresh interpreter`,
        },
      );
    }
  }
  return [...notes.values()].filter((note) => note !== undefined);
}
