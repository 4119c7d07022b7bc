import { applyEdits } from "../../../formats/edit.js";
import { type FileKind, isWorthReading, kindOf } from "../../../references/files/file-kinds.js";
import { rewriteManifest } from "../packaging/manifest.js";
import { isValidToml } from "../packaging/toml-tables.js";
import { rewriteConfiguration } from "./configuration.js";
import { rewriteDocument } from "./documents/document.js";
import { rewriteNotebook } from "./documents/notebook.js";
import { keepRestLayout } from "./documents/rest-layout.js";
import { Draft } from "./embedded/draft.js";
import { rewriteLoosely } from "./loose-text.js";
import type { Renames, Rewrite } from "./renames.js";
import { reportForeignImports, rewriteMakefile, rewritePatternFile, rewriteShellScript } from "./shell-scripts.js";

export { isPackagingFile, isWorthReading } from "../../../references/files/file-kinds.js";

/** Rewrites or reports the references in a file that is not Python source. Offsets count in `text`. */
export function rewriteOtherFile(path: string, text: string, renames: Renames): Rewrite {
  if (!isWorthReading(path) || text.includes("\0")) return { edits: [], notes: [] };
  const draft = new Draft(path, text, renames);
  const kind = kindOf(path, text);
  runPasses(draft, kind);
  const rewrite = draft.finish();
  const breaksToml = kind === "toml" && !isValidToml(applyEdits(text, rewrite.edits)) && isValidToml(text);
  if (!breaksToml) return rewrite;
  for (const edit of draft.edits.splice(0)) {
    const advice = `write ${edit.text.trim()} here, as TOML allows`;
    draft.note(edit.start, "unreadable", "the rewritten file would not be valid TOML", advice);
  }
  return draft.finish();
}

function runPasses(draft: Draft, kind: FileKind): void {
  switch (kind) {
    case "notebook":
      rewriteNotebook(draft);
      return;
    case "markdown":
    case "rest":
      rewriteDocument(draft, kind);
      rewriteLoosely(draft, "prose");
      if (kind === "rest") keepRestLayout(draft);
      return;
    case "foreign":
    case "data":
      reportForeignImports(draft);
      rewriteLoosely(draft, kind);
      return;
    case "shell":
      rewriteShellScript(draft);
      break;
    case "make":
      rewriteMakefile(draft);
      break;
    case "manifest":
      rewriteManifest(draft);
      break;
    case "patterns":
      rewritePatternFile(draft);
      break;
    default:
      rewriteConfiguration(draft, kind);
  }
  rewriteLoosely(draft, "configuration");
}
