import { posix } from "node:path";
import { type Span, spansOf } from "../../../formats/lines.js";
import { adviceOnMention } from "../../note.js";
import type { Draft } from "./embedded/draft.js";
import { leadingName, movedName } from "./names.js";
import { likelyBases, reportPath, rewritePath, tracePaths } from "./paths.js";

/**
 * In `prose` a short name such as `util.go` stays true after `from app import util`. `data` is never edited, and
 * neither is `foreign` code, where a dotted name outside quotes is that language's own.
 */
export type TextKind = "prose" | "configuration" | "data" | "foreign";

const URL = /(?:(?<![a-z])[a-z]{2,12}:\/\/|\bwww\.|\bgit@)[^\s"'<>)\]]*/g;
const TOKEN = /(?:[\p{L}\p{N}_./*@-]|\\(?![nt"']\b))+/gu;
const ATTRIBUTE = /^:[\p{L}_][\p{L}\p{N}_]*/u;

export function isEditable(kind: TextKind): boolean {
  return kind === "prose" || kind === "configuration";
}

export function settleUrls(draft: Draft): void {
  for (const span of spansOf(URL, draft.text)) {
    if (!draft.text.startsWith("ext://", span.start)) draft.settle(span);
  }
}

/** The last pass: whatever still looks like a moved path or name. */
export function sweepMentions(draft: Draft, kind: TextKind): void {
  const bases = likelyBases(draft);
  for (const token of spansOf(TOKEN, draft.text)) {
    const span = withoutPunctuation(draft.text, token);
    const text = draft.slice(span);
    if (draft.isSettled(span) || !/[./\\:]/.test(text + draft.text[span.end])) continue;
    if (/[/\\]|\.(?:py[ixw]?|pxd)$/.test(text)) sweepPath(draft, span, bases, kind);
    else if (kind !== "foreign" || /["']/.test(draft.text[span.start - 1] ?? "")) sweepName(draft, span, kind);
  }
}

function withoutPunctuation(text: string, token: Span): Span {
  let { start, end } = token;
  while (end > start && (text[end - 1] === "." || text[end - 1] === "\\")) end--;
  // A decorator, and not the scope of an npm package.
  if (text[start] === "@" && !text.slice(start, end).includes("/")) start++;
  // Markdown's emphasis.
  while (end - start > 2 && text[start] === "*" && text[end - 1] === "*" && text[start + 1] !== "/") {
    start++;
    end--;
  }
  return { start, end };
}

function sweepPath(draft: Draft, span: Span, bases: string[], kind: TextKind): void {
  const written = draft.slice(span);
  const isPattern = written.includes("\\.");
  const plain = written.replaceAll("\\.", ".");
  const traced = tracePaths(draft, plain, bases);
  const [first] = traced;
  if (!first) reportPathEnding(draft, span, plain);
  else if (traced.every((path) => path.respelled === plain)) return;
  else if (isPattern) {
    const advice = `make the pattern match ${first.respelled}`;
    draft.report(span, "path-mention", `this pattern matches ${first.target}, which moves`, advice);
  } else if (first.exists && isEditable(kind) && /[^./\\][/\\]+[^/\\*]/.test(written)) rewritePath(draft, span, bases);
  // Words with a slash between them, as in "client/server", are no path.
  else if (first.exists || /\.[a-z]\w*$/i.test(written)) reportPath(draft, span, bases);
}

/** A path that counts from somewhere unknown: `/srv/site/util.py`, `$HERE/util.py`, or `p/q.py` for `src/p/q.py`. */
function reportPathEnding(draft: Draft, span: Span, written: string): void {
  if (!written.includes("/") || /-packages\/|\/lib\/python/.test(written)) return;
  const isOpen = /^[/*$.]/.test(written) || draft.text[span.start - 1] === "$";
  const ending = written.replace(/^[*./]+/, "").replace(/\/\*{0,2}$/, "");
  const name = posix.basename(ending);
  for (const { fromPath, toPath, isPackage } of draft.renames.modules) {
    if (!fromPath.endsWith(name) || (isPackage && !fromPath.includes("/") && !written.startsWith("*"))) continue;
    const isShorter = `/${fromPath}`.endsWith(`/${ending}`) && (ending.includes("/") || written.startsWith("*"));
    if (isShorter && written.startsWith("*") && `/${toPath}`.endsWith(`/${ending}`)) continue;
    if (!isShorter && !(isOpen && written.endsWith(`/${fromPath}`))) continue;
    draft.report(span, "path-mention", `${fromPath} moves to ${toPath}`, `update ${written} if it means that`);
    return;
  }
}

function sweepName(draft: Draft, span: Span, kind: TextKind): void {
  const name = draft.slice(span);
  if (leadingName(draft, span).end !== span.end) return;
  const found = movedName(draft.renames, name);
  if (!found || found.rest === "unknown") return;
  const attribute = ATTRIBUTE.exec(draft.text.slice(span.end, span.end + 200))?.[0] ?? "";
  const isObject = attribute !== "" && draft.renames.name(`${name}.${attribute.slice(1)}`)?.rest === "member";
  const isQualified = found.module.includes(".");
  const keepsLastName = `.${found.renamed}`.endsWith(`.${name}`);
  if (!isObject && !isQualified && (found.rest === "nothing" || (kind === "prose" && keepsLastName))) return;
  // In prose, a short name may be a variable that the rewritten import above it still binds.
  const isFullName = kind === "configuration" || (kind === "prose" && (isObject || isQualified));
  if (draft.renames.rewritesLikelyNames && isFullName) draft.replace(span, found.renamed);
  const suffix = isObject ? attribute : "";
  const message = `${name}${suffix} looks like a reference to ${found.module}`;
  const advice = adviceOnMention(found.module, found.renamedModule);
  draft.report(span, kind === "prose" ? "mention" : "likely-string", message, advice);
}
