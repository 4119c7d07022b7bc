import { splitLines } from "../../formats/lines.js";
import { hatchOption } from "../../scan/builds/backends/hatch.js";
import { isTrue } from "../../scan/builds/build-file.js";
import { oldSlot, STORE } from "../../transaction/store-layout.js";
import type { Note } from "../note.js";
import type { Situation } from "./build-gaps.js";
import { addLines } from "./edits/repair-steps.js";
import { contentsAfter } from "./repair.js";

/**
 * The undo journal holds copies of files, ignored ones too, and hides from git by a `.gitignore` of its own. Hatch
 * reads only the project's, and would publish the journal in the sdist.
 */
export function hideJournal({ folder, build }: Situation): { contents: Map<string, Buffer>; notes: Note[] } {
  if (folder.path !== "" || !build.archives(oldSlot(1, 0))) return { contents: new Map(), notes: [] };
  const readsRules = build.backend === "hatch" && !isTrue(hatchOption(folder, "sdist", "ignore-vcs"));
  const lines = ["# pkgtree's undo journal, which Hatch would put in the sdist", `/${STORE}/`];
  const contents = readsRules ? contentsAfter(folder.tree, addLines(".gitignore", lines)) : undefined;
  const line = splitLines(folder.textOf(".gitignore")).length + lines.length;
  const reason = `so that Hatch leaves ${STORE} out of the sdist`;
  if (contents)
    return { contents, notes: [{ kind: "extended", file: ".gitignore", line, message: reason, advice: "" }] };
  const message = `the sdist would hold ${STORE}, with copies of the files that change`;
  return {
    contents: new Map(),
    notes: [{ kind: "packaging", ...build.place, message, advice: "exclude that folder" }],
  };
}
