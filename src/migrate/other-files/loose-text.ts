import type { Draft } from "../embedded/draft.js";
import { rewriteCommands, shellFor } from "./commands/commands.js";
import { rewriteVariables } from "./commands/variables.js";
import { isEditable, settleUrls, sweepMentions, type TextKind } from "./mentions.js";

/** What can be recognised in any text, once the passes that know its format are done. */
export function rewriteLoosely(draft: Draft, kind: TextKind): void {
  settleUrls(draft);
  rewriteVariables(draft);
  rewriteCommands(draft, draft.whole, shellFor(draft, false));
  if (!isEditable(kind)) {
    for (const edit of draft.edits.splice(0)) {
      const message = `${draft.slice(edit)} looks like a reference to a moved module`;
      draft.note(edit.start, "likely-string", message, `write ${edit.text} if it is one`);
    }
  }
  sweepMentions(draft, kind);
}
