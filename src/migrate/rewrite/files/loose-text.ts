import { rewriteCommands, shellFor } from "./commands/commands.js";
import { rewriteVariables } from "./commands/variables.js";
import type { Draft } from "./embedded/draft.js";
import { importsInText, outermostModules } from "./embedded/import-text.js";
import { isEditable, settleUrls, sweepMentions, type TextKind } from "./sweep.js";

const PYTHON_TEMPLATE = /\.(?:jinja2?|j2)$/;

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
  if (kind !== "foreign" || PYTHON_TEMPLATE.test(draft.file)) reportImports(draft, kind);
}

/** Imports that no pass has taken for code, as in a template. */
function reportImports(draft: Draft, kind: TextKind): void {
  for (const { start, text, names } of importsInText(draft.text)) {
    if (draft.isSettled({ start, end: start + text.length })) continue;
    const found = names.flatMap((name) => draft.renames.name(name) ?? []);
    for (const { module, renamedModule } of outermostModules(found)) {
      const advice = `if it is Python, write ${renamedModule} for ${module}`;
      draft.note(
        start,
        kind === "prose" ? "mention" : "likely-string",
        `this looks like an import of ${module}`,
        advice,
      );
    }
  }
}
