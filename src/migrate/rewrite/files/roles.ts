import { type Span, spansOf } from "../../../formats/lines.js";
import type { Draft } from "./embedded/draft.js";
import {
  leadingName,
  movedName,
  reportLeaving,
  rewriteLoggerName,
  rewriteName,
  rewriteScope,
  topName,
} from "./names.js";
import { importRoot, moduleAt, reportPath, rewritePath, tracePaths } from "./paths.js";

/** What a setting's value or a command's argument is known to be. */
export type Role =
  /** `module`, `module.attr` or `module:attr` */
  | "name"
  /** Like `name`, where a bare word is something else: `class = StreamHandler` */
  | "member"
  /** A package with all inside it, or a pattern such as `p.*` */
  | "scope"
  /** A top-level name, as in isort's `known_first_party` */
  | "top-name"
  | "logger"
  | "path"
  /** A path in the manner of `.gitignore`, where a leading `/` means this folder */
  | "rooted-path"
  | "name-or-path"
  | "scope-or-path"
  /** A file that Python runs, where `-m` may stand instead */
  | "script"
  /** A file that is run by its path alone */
  | "launched"
  /** A path whose place in the copy matters as much as its source */
  | "copied"
  /** Known to be no reference */
  | "other";

const ITEM = /[^\s,"']+/g;

/** Rewrites each item of a value that commas or white space divide. Paths count from one of `bases`. */
export function rewriteItems(draft: Draft, span: Span, role: Role, bases: string[]): void {
  for (const item of spansOf(ITEM, draft.text, span)) rewriteAs(draft, item, role, bases);
}

export function rewriteAs(draft: Draft, span: Span, role: Role, bases: string[]): void {
  if (!draft.isSettled(span)) REWRITERS[role](draft, span, bases);
}

const REWRITERS: Record<Role, (draft: Draft, span: Span, bases: string[]) => unknown> = {
  name: (draft, span, bases) => rewriteName(draft, span, bases[0]),
  member: rewriteMember,
  scope: rewriteScope,
  "top-name": rewriteTopName,
  logger: rewriteLoggerName,
  path: rewritePath,
  "rooted-path": (draft, { start, end }, bases) =>
    rewritePath(draft, { start: draft.text[start] === "/" ? start + 1 : start, end }, bases),
  "name-or-path": (draft, span, bases) => rewriteName(draft, span, bases[0]) || rewritePath(draft, span, bases),
  "scope-or-path": (draft, span, bases) => rewriteScope(draft, span) || rewritePath(draft, span, bases),
  script: (draft, span, bases) => rewriteScript(draft, span, bases, true),
  launched: (draft, span, bases) => rewriteScript(draft, span, bases, false),
  copied: (draft, span, bases) =>
    reportPath(draft, span, bases, "use the new path, and keep its package folders at the destination"),
  other: (draft, span) => draft.settle(span),
};

function rewriteMember(draft: Draft, span: Span, bases: string[]): void {
  const head = leadingName(draft, span);
  const dotted = draft.text.slice(span.start, span.end).replace(":", ".");
  if (head.end < span.end && draft.text[head.end] !== ":") return;
  if (movedName(draft.renames, dotted)?.rest === "member") rewriteName(draft, span, bases[0]);
}

function rewriteTopName(draft: Draft, span: Span): void {
  reportLeaving(draft, span);
  const name = draft.slice(span);
  const found = movedName(draft.renames, name);
  if (!found) return;
  const top = topName(found.renamed);
  const { start, text } = draft.lineAt(span.start);
  const isListed =
    (text.length < 1000 && text.split(/[^\w.]+/).includes(top)) ||
    draft.edits.slice(-100).some((edit) => edit.text === top && edit.start >= start);
  draft.replace(span, name.includes(".") || isListed ? found.renamed : top);
}

/** A file inside a package cannot be run by its path: its folder would come first on the import path. */
function rewriteScript(draft: Draft, span: Span, bases: string[], takesModule: boolean): void {
  const written = draft.slice(span);
  const traced = tracePaths(draft, written, bases);
  const [first] = traced;
  const module = first
    ? moduleAt(draft.renames, first.target)
    : draft.renames.modules.find(({ fromPath }) => written.endsWith(".py") && endAlike(fromPath, written));
  if (traced.length > 1 || !module || (first && !module.to.includes("."))) {
    rewritePath(draft, span, bases);
    return;
  }
  const root = importRoot(module.to, module.toPath);
  const words = takesModule && first?.base === root ? moduleArguments(draft, span, module.to) : undefined;
  if (words) draft.replace(span, words);
  else {
    const advice = `run it as python -m ${module.to}${root === "." ? "" : `, with ${root} on the import path`}`;
    draft.report(span, "script", `${written} is run by its path, and moves to ${module.toPath}`, advice);
  }
}

function endAlike(path: string, written: string): boolean {
  return `/${path}`.endsWith(`/${written}`) || (/^[/$]/.test(written) && written.endsWith(`/${path}`));
}

/** `-m NAME` is two words, so it must be written the way the command divides its words. */
function moduleArguments(draft: Draft, span: Span, name: string): string | undefined {
  const before = draft.text.slice(Math.max(0, span.start - 200), span.start);
  const quote = /["']$/.exec(before)?.[0] ?? "";
  const listItem = /(?:\r\n?|\n)[ \t]*- +["']?$/.exec(before)?.[0];
  const comma = /,\s*["']?$/.exec(before)?.[0];
  if (before.endsWith(`\\${quote}`) && quote) return undefined;
  return `-m${quote}${listItem ?? comma ?? ` ${quote}`}${name}`;
}
