import { type PathSite, pathSites } from "../../references/paths/path-sites.js";
import type { Resolver } from "../../resolve/resolver.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";
import { destinationOf } from "../rewrite/paths/path-destinations.js";
import { describeSite } from "../rewrite/paths/path-notes.js";
import { PathRelevance } from "../rewrite/paths/path-relevance.js";
import { sitesInUse } from "../rewrite/paths/sites-in-use.js";
import type { Rewrites } from "../rewrite/rewrite-project.js";

/** Evaluates the paths that a migration touches again, from the rewritten bytes, and holds each to what it reached. */
export function provePaths(context: Context, final: Resolver, { python }: Rewrites): { count: number; notes: Note[] } {
  const { map, decisions } = context;
  const relevance = new PathRelevance(context);
  const proof = { count: 0, notes: [] as Note[] };
  for (const [file, { notes }] of python) {
    const touched = relevance.test(file) ? sitesInUse(context, file).filter((site) => isTouched(context, site)) : [];
    if (touched.length === 0) continue;
    const reached = pathSites(final, map.relocation.newPath(file)).map(({ target }) => target);
    for (const site of touched) {
      const wanted = destinationOf(map, site.target);
      const index = reached.indexOf(wanted);
      if (index >= 0) proof.count += reached.splice(index, 1).length;
      const { line, code } = describeSite(map.before.project.sources.get(file).source, site);
      const isKnown = () => notes.some((note) => note.line === line) || decisions.isRejected(file, line);
      if (index >= 0 || isKnown()) continue;
      const message = `${code} could not be shown to lead to ${wanted || "the project folder"}`;
      proof.notes.push({ kind: "file-path", file, line, message, advice: "check where it leads" });
    }
  }
  return proof;
}

/** A bare `__file__` or variable cannot go wrong by itself, and an ending need not say which file it means. */
function isTouched({ map: { relocation } }: Context, { node, value, target, usage, evidence }: PathSite): boolean {
  if (evidence !== "certain" || node.kind === "name" || (usage === "ending" && !value.anchor)) return false;
  return [target, value.anchor?.path ?? ""].some((path) => relocation.moveOf(path) !== undefined);
}
