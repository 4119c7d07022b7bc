import { indexAt, type Span, spansOf } from "../../formats/lines.js";
import { leafName } from "../../python/names.js";
import { isAssetSpec } from "../names/asset-specs.js";
import { isClassName, isTestFile } from "../names/name-strength.js";
import { isMarkedAsCode, textBefore } from "./documents/markup.js";
import type { Standing } from "./findings.js";
import type { Reading } from "./reading.js";
import { TOOL_FILES } from "./settings/known-settings.js";
import type { Reach } from "./surroundings.js";
import { addWrittenName, FILE_EXTENSION, leadingName, type WrittenName, writtenName } from "./written-names.js";
import { likelyBases, meaningsByEnding, meaningsOf } from "./written-paths.js";

const URL = /(?:(?<![a-z])[a-z]{2,12}:\/\/|\bwww\.|\bgit@)[^\s"'<>)\]]*/g;
const TOKEN = /(?:[\p{L}\p{N}_./*@-]|\\(?![nt"']\b))+/gu;
/** An entry-point group is often named after the package whose plug-ins it holds. */
const NAMES_GROUP = /\bentry[-_ ]?points?\b|\bgroup\b/i;
const LISTS_MODULES = /(?:plugin|module|extension|import|backend)s?["']?\s*[:=][^:=]*$/i;
const WINDOW = 200;
const LONGEST_LIST = 200;

export function settleUrls(reading: Reading): void {
  for (const span of spansOf(URL, reading.text)) {
    if (!reading.text.startsWith("ext://", span.start)) reading.settle(span);
  }
}

/** The last pass: whatever still looks like a path or a name. In another language only a quoted name can be one. */
export function sweep(reading: Reading, within: Span, isForeign: boolean): void {
  for (const token of spansOf(TOKEN, reading.text, within)) {
    const span = withoutPunctuation(reading.text, token);
    const text = reading.slice(span);
    if (!/[./\\:]/.test(text + reading.text[span.end]) || reading.isSettled(span)) continue;
    if (reading.text[span.end] === ":" && sweepAsset(reading, span)) continue;
    if (/[/\\]|\.(?:py[ixw]?|pxd)$/.test(text)) sweepPath(reading, span);
    else if (!isForeign || /["']/.test(reading.text[span.start - 1] ?? "")) sweepName(reading, span);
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

/** A comment is prose, in whatever file. */
function settingAt(reading: Reading, offset: number): Standing["setting"] {
  return /^\s*(?:#|;|\/\/|\/?\* )|\s# /.test(textBefore(reading, offset)) ? "prose" : reading.setting;
}

export function sweepPath(reading: Reading, span: Span): void {
  const { project } = reading;
  const written = reading.slice(span);
  const plain = written.replaceAll("\\.", ".");
  const isOpen = /^[/*$.]/.test(written) || reading.text[span.start - 1] === "$";
  const hasFolder = /[^./\\][/\\]+(?:[^/\\*]|[*/\w]*\.\w)/.test(written);
  const found = meaningsOf(project, plain, likelyBases(reading.file));
  const byEnding = found.some(({ exists }) => exists) || !hasFolder ? [] : meaningsByEnding(project, plain, isOpen);
  const meanings = byEnding.length > 0 ? byEnding : found;
  const [first] = meanings;
  // Words with a slash between them, as in "client/server", are no path.
  if (!first || !(first.exists || /\.[a-z]\w*$/i.test(written))) return;
  // `p/q.py` can mean only `src/p/q.py`, if that is the one module to be imported by this name.
  const isAnchored = byEnding.length === 0 || (!isOpen && !project.exists(`${first.base}/__init__.py`));
  const isCertain = first.exists && hasFolder && isAnchored && plain === written;
  reading.addPath(span, {
    role: plain === written ? "path" : "expression",
    meanings,
    evidence: isCertain ? "certain" : "likely",
    setting: settingAt(reading, span.start),
  });
}

function sweepAsset(reading: Reading, span: Span): boolean {
  const written = writtenName(reading, span);
  const { reach } = written;
  const holds = (path: string) => reading.project.exists(`${reach?.path}/${path}`);
  const isWhole = written.end === span.end && reach?.rest === "nothing";
  if (!isWhole || !isAssetSpec(reading.text.slice(span.end, span.end + WINDOW), holds)) return false;
  addWrittenName(reading, written, "name", { setting: "configuration" });
  return true;
}

function sweepName(reading: Reading, span: Span): void {
  if (leadingName(reading, span).end !== span.end) return;
  const withAttribute = writtenName(reading, { start: span.start, end: span.end + WINDOW });
  const written = withAttribute.reach?.rest === "member" ? withAttribute : writtenName(reading, span);
  const { name, reach } = written;
  if (!reach || reach.rest === "unknown" || !name.includes(".")) return;
  const setting = settingAt(reading, span.start);
  const around = reading.text.slice(
    Math.max(0, span.start - WINDOW / 2),
    Math.min(span.end + WINDOW, reading.lineAt(span.end).end),
  );
  // `app.db` and `util.log` are files' names, whatever else they spell.
  const mayBeFile = FILE_EXTENSION.test(reading.slice(written)) && name.split(".").length === 2;
  if (mayBeFile && setting !== "prose") return;
  const mayBeOther = mayBeFile || (reach.rest === "nothing" && NAMES_GROUP.test(around));
  if (!mayBeOther && isTellingName(reading, written, reach, setting))
    addWrittenName(reading, written, "text", { setting: "configuration" });
  else {
    const isCertain = setting === "prose" && !mayBeOther && isShownAsCode(reading, span, reach);
    addWrittenName(reading, written, "text", { evidence: isCertain ? "certain" : "likely", setting });
  }
}

/** In a block a short name is a variable, which the rewritten import still binds. */
function isShownAsCode(reading: Reading, span: Span, { module }: Reach): boolean {
  const isInBlock = (reading.blocks[indexAt(reading.blocks, span.start)]?.end ?? 0) > span.start;
  return isInBlock ? module.includes(".") : isMarkedAsCode(reading, span);
}

/**
 * `package.module.member` is seldom spelled by chance. It is meant in what a test expects, which is compared with what
 * Python prints, and as a whole value that names a class, has a colon or stands in a known tool's file. A module needs depth, or a key that says so.
 */
function isTellingName(reading: Reading, written: WrittenName, reach: Reach, setting: Standing["setting"]): boolean {
  const { file, text } = reading;
  if (!reach.module.includes(".")) return false;
  if (reach.rest === "member" && isTestFile(file)) return true;
  const before = textBefore(reading, written.start);
  const after = text.slice(written.end, written.end + WINDOW);
  const isQuoted = /["']$/.test(before) && after[0] === before.at(-1);
  const isWholeValue = isQuoted || (/(?:^|[:=,[-])\s*$/.test(before) && /^\s*(?:$|[\r\n,\]}:#])/.test(after));
  if (setting !== "configuration" || !isWholeValue) return false;
  if (reach.rest === "nothing")
    return isDeepModule(reach) || LISTS_MODULES.test(/[:=]/.test(before) ? before : headingOf(reading, written.start));
  const isEntryPoint = reading.slice(written).includes(":");
  return isEntryPoint || isClassName(leafName(written.name)) || TOOL_FILES.some(([path]) => path.test(file));
}

/** The line that opens the list or table in which an offset stands. In YAML its items need not be indented. */
function headingOf(reading: Reading, offset: number): string {
  const depthOf = (line: string) => /^\s*(?:- )?/.exec(line)?.[0].length ?? 0;
  let { start } = reading.lineAt(offset);
  const depth = depthOf(reading.text.slice(start, offset));
  for (let count = 0; start > 0 && count < LONGEST_LIST; count++) {
    const line = reading.lineAt(start - 1);
    const text = reading.slice(line);
    if (!/^\s*(?:#|$)/.test(text) && depthOf(text) < depth) return text;
    start = line.start;
  }
  return "";
}

function isDeepModule({ module, path }: Reach): boolean {
  return module.split(".").length > 2 && (path?.endsWith(".py") ?? false);
}
