import { posix } from "node:path";
import { Excerpt } from "../../../formats/excerpt.js";
import type { Span } from "../../../formats/lines.js";
import type { Draft } from "./embedded/draft.js";
import type { MovedModule, RenamedName, Renames } from "./renames.js";

const LEADING_NAME = /^[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}\p{N}_]+){0,40}/u;
const FILE_EXTENSION =
  /\.(?:py[icodx]?|pxd|txt|md|rst|json|ya?ml|toml|ini|cfg|conf|log|html?|csv|xml|sh|js|css|[ch]|so|db|pid|sock|service|com|org|net|io)$/;

/** The dotted name that a span starts with. */
export function leadingName(draft: Draft, span: Span): Span {
  return { start: span.start, end: span.start + (LEADING_NAME.exec(draft.slice(span))?.[0].length ?? 0) };
}

/** Like `Renames.name`, but `util.txt` is no name. */
export function movedName(renames: Renames, name: string): RenamedName | undefined {
  const found = name === "" ? undefined : renames.name(name);
  return found?.rest === "unknown" && FILE_EXTENSION.test(name) ? undefined : found;
}

export function topName(name: string): string {
  return name.split(".", 1)[0] ?? name;
}

export function isWithin(name: string, parent: string): boolean {
  return name === parent || name.startsWith(`${parent}.`);
}

/** Rewrites `module`, `module.attr`, `module:attr` or `module.*` where nothing else can stand. */
export function rewriteName(draft: Draft, span: Span, folder = posix.dirname(draft.file)): boolean {
  const head = leadingName(draft, span);
  const name = draft.slice(head);
  const found = movedName(draft.renames, name);
  if (!found || /^[-/\\]/.test(draft.text.slice(head.end, span.end))) return false;
  const namesake = unmovedNamesake(draft.renames, folder, name);
  if (namesake) {
    const advice = `write ${found.renamed} if it means the moved module`;
    draft.report(head, "mention", `${name} may be the moved module or ${namesake}`, advice);
  } else draft.replace(head, found.renamed);
  return true;
}

/** A sub-project or an example has modules of its own, which come first for a command that runs there. */
function unmovedNamesake(renames: Renames, folder: string, name: string): string | undefined {
  if (folder === "." || folder.startsWith("..") || renames.exists(`${folder}/__init__.py`)) return undefined;
  const stem = `${folder}/${name.replaceAll(".", "/")}`;
  const top = `${folder}/${topName(name)}`;
  const candidates = [`${top}.py`, `${stem}.py`, `${stem}/__init__.py`];
  return candidates.find((path) => renames.exists(path) && renames.path(path) === undefined);
}

/** Rewrites a name that stands for a package and all inside it, and reports the modules that leave it. */
export function rewriteScope(draft: Draft, span: Span): boolean {
  if (draft.isSettled(span)) return false;
  reportLeaving(draft, span);
  return rewriteName(draft, span);
}

export function reportLeaving(draft: Draft, span: Span): void {
  const name = draft.slice(leadingName(draft, span));
  const [first, ...others] = modulesLeaving(draft.renames, name);
  if (first) {
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    const message = `${draft.slice(span)} no longer covers ${first.from}${more}`;
    draft.note(span.start, "mention", message, `add ${first.to}${more} if the setting should still apply`);
  }
}

export function modulesLeaving(renames: Renames, name: string): MovedModule[] {
  const renamed = (name !== "" && renames.name(name)?.renamed) || name;
  return renames.modules.filter(({ from, to }) => from.startsWith(`${name}.`) && !isWithin(to, renamed));
}

/** A logger follows its module only if that names it by `__name__`, which the rewriter of Python code knows. */
export function rewriteLoggerName(draft: Draft, span: Span): void {
  if (!draft.renames.name(draft.slice(span))) return;
  const probe = new Excerpt();
  probe.pad('import logging; logging.getLogger("');
  probe.add(draft.slice(span), span, (text) => text);
  probe.pad('")\n');
  const { edits, notes } = draft.renames.code(probe.text, draft.file);
  const renamed = draft.renames.name(draft.slice(span))?.renamed;
  if (edits.length > 0 && renamed) draft.replace(span, renamed);
  else draft.absorb(probe, { edits: [], notes });
  draft.settle(span);
}
