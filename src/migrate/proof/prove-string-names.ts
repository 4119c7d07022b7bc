import { reachName } from "../../references/names/dotted-name.js";
import type { Resolver } from "../../resolve/resolver.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";
import type { Rewrites } from "../rewrite/rewrite-project.js";

/** Looks up each rewritten name in the planned tree, from the file that then holds it. One that misses is listed. */
export function proveNames(
  { map, followed }: Context,
  final: Resolver,
  rewrites: Rewrites,
): { count: number; notes: Note[] } {
  const notes: Note[] = [];
  let count = 0;
  for (const [file, rewritten] of rewrites.python) {
    for (const { name, module, line } of rewritten.names) {
      const reached = reachName(final, final.importerOf(map.relocation.newPath(file)), name)?.module;
      if (reached && (map.isSame(module, reached) || reached.name === map.newName(module))) count++;
      else if (!followed) {
        const message = `"${name}" would ${reached ? `reach ${reached.name}` : "find nothing"} from here`;
        notes.push({
          kind: "unchanged-string",
          file,
          line,
          message,
          advice: `make it reach ${map.canonicalName(module)}`,
        });
      }
    }
  }
  return { count, notes };
}
