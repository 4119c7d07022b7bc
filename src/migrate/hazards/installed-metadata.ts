import { joinPath } from "../../scan/paths.js";
import { optionalText } from "../../scan/text-file.js";
import { namesIn } from "../../scan/tree.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";
import type { Renames } from "../rewrite/files/renames.js";

/** An editable install keeps its own copy of the entry points, which only installing again brings up to date. */
export function installedMetadataNotes({ map }: Context, renames: Renames): Note[] {
  const { tree, roots } = map.before.project;
  const files = [...new Set(["", ...roots])].flatMap((root) =>
    namesIn(tree, root).flatMap((name) =>
      name.endsWith(".egg-info") ? joinPath(root, `${name}/entry_points.txt`) : [],
    ),
  );
  return files.flatMap((file): Note[] => {
    const lines = (optionalText(tree, file) ?? "").split("\n");
    const index = lines.findIndex((line) => renames.name(/=\s*([^\s:[]+)/.exec(line)?.[1] ?? "") !== undefined);
    const message = "the installed entry points still hold old names";
    const advice = "install the project again, as with pip install -e .";
    return index < 0 ? [] : [{ kind: "packaging", file, line: index + 1, message, advice }];
  });
}
