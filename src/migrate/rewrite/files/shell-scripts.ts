import { type Span, spansOf } from "../../../formats/lines.js";
import { rewriteCommands, shellFor } from "./commands/commands.js";
import { reportScriptVariables } from "./commands/variables.js";
import type { Draft } from "./embedded/draft.js";
import { likelyBases, rewritePath } from "./paths.js";

const RULE = /^[^\s#=:][^=:]*::?(?![=:])/;
const C_IMPORT = /\b(?:PyImport_\w{1,30}|module_?::import|\.import|\.import_module)\((?:py, )?"([\w.]+)/g;

export function rewriteShellScript(draft: Draft): void {
  rewriteCommands(draft, draft.whole, shellFor(draft, true));
  reportScriptVariables(draft);
}

/** Also serves for a justfile, whose recipes are indented too. */
export function rewriteMakefile(draft: Draft): void {
  const recipes: Span[] = [];
  let continues = false;
  for (const line of draft.lines) {
    const last = recipes.at(-1);
    const isRecipe: boolean = continues || /^\s/.test(line.text);
    if (continues && last) last.end = line.end;
    else if (isRecipe) recipes.push({ start: line.start, end: line.end });
    else if (RULE.test(line.text)) rewriteRule(draft, line);
    continues = isRecipe && line.text.endsWith("\\");
  }
  for (const recipe of recipes) rewriteCommands(draft, recipe, shellFor(draft, true));
  reportScriptVariables(draft);
}

/** A bare word in a rule is a target, whatever else has its name. */
function rewriteRule(draft: Draft, rule: Span): void {
  const comment = draft.slice(rule).indexOf("#");
  const within = { start: rule.start, end: comment < 0 ? rule.end : rule.start + comment };
  for (const word of spansOf(/[^\s:;()]+/g, draft.text, within)) {
    if (/[./]/.test(draft.slice(word))) rewritePath(draft, word, likelyBases(draft));
    else draft.settle(word);
  }
}

/** `.gitignore`, `CODEOWNERS` and their kin. A pattern without a slash before its end matches at any depth. */
export function rewritePatternFile(draft: Draft): void {
  const isAlwaysAnchored = draft.file.endsWith(".dockerignore");
  const bases = draft.file.endsWith("CODEOWNERS") ? ["."] : undefined;
  for (const line of draft.lines) {
    const [whole, lead = "", pattern = ""] = /^(!?\/?)([^\s#]+)/.exec(line.text) ?? [];
    if (!whole) continue;
    const span = { start: line.start + lead.length, end: line.start + whole.length };
    if (isAlwaysAnchored || whole.slice(0, -1).includes("/")) rewritePath(draft, span, bases);
    if (!pattern.startsWith("*")) draft.settle(span);
  }
}

/** Imports that C, C++ or Rust make through Python's API. */
export function reportForeignImports(draft: Draft): void {
  for (const span of spansOf(C_IMPORT, draft.text)) {
    const name = draft.slice(span);
    const renamed = draft.renames.name(name)?.renamed;
    if (renamed) draft.report(span, "likely-string", `this code imports ${name}`, `write ${renamed}, and rebuild`);
  }
}
