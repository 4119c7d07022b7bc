import { posix } from "node:path";
import { indentedBody } from "../../../formats/code-blocks.js";
import { indentOf, type Line, type Span, spansOf } from "../../../formats/lines.js";
import { isWithinName } from "../../../python/names.js";
import type { Reading } from "../reading.js";
import { addWrittenName, findName, leadingName, writtenName } from "../written-names.js";
import { findPath } from "../written-paths.js";

/** In reST, or in MyST's fences. */
const DIRECTIVE = /^\s*(?:\.\. +(?:py:)?([\w-]+):: *|(?:`{3,9}|:{3,9})\{(?:py:)?([\w-]+)\} *)/;
const SETS_MODULE = /^(?:module|currentmodule|automodule)$/;
const NAMES_MODULE = /^(?:automodapi|automodsumm|autoapimodule|inheritance-diagram|click|autoprogram|autoflask|typer)$/;
const NAMES_OBJECT =
  /^(?:auto(?:api)?)?(?:class|function|method|attribute|data|exception|decorator|property|classmethod|staticmethod|task|pydantic_\w+)$/;
const NAMES_FILE = /^(?:literalinclude|include|plot)$/;
const MODULE_OPTION = /^\s*:(?:module|ref|canonical): +/;
const ROLE = /(?<![\w:])(?::(?:py:)?(\w{3,5}):|\{(?:py:)?(\w{3,5})\})`(?:[^`<\r\n]{0,200}<)?[~!]?(?=[^\s`.])/g;
const PYTHON_ROLE = /^(?:mod|func|class|meth|attr|data|exc|obj|const|any|deco|type)$/;

export function findSphinx(reading: Reading): void {
  let current: string | undefined;
  let summaryEnd = 0;
  reading.lines.forEach((line, index) => {
    const [opening, rest, myst] = DIRECTIVE.exec(line.text) ?? [];
    const directive = rest ?? myst ?? "";
    const after = (prefix = ""): Span => ({ start: line.start + prefix.length, end: line.end });
    const option = MODULE_OPTION.exec(line.text)?.[0];
    if (SETS_MODULE.test(directive)) {
      const name = reading.slice(leadingName(reading, after(opening)));
      current = name === "None" ? undefined : name;
      findName(reading, after(opening), "cross-reference");
    } else if (NAMES_MODULE.test(directive)) {
      for (const name of spansOf(/\S+/g, reading.text, after(opening))) findName(reading, name, "cross-reference");
    } else if (NAMES_OBJECT.test(directive)) findTarget(reading, after(opening), current, "object");
    else if (NAMES_FILE.test(directive)) findPath(reading, after(opening));
    else if (directive === "autosummary" && line.start >= summaryEnd) summaryEnd = endOfBody(reading, index);
    else if (directive === "toctree") reading.settle({ start: line.end, end: endOfBody(reading, index) });
    else if (option) findName(reading, after(option), "cross-reference");
    else if (line.start < summaryEnd && /^\s*~?[\p{L}_][\p{L}\p{N}_.]*\s*$/u.test(line.text)) {
      findTarget(reading, after(/^\s*~?/.exec(line.text)?.[0]), current, "either");
    } else findRoles(reading, line, current);
  });
}

function endOfBody(reading: Reading, index: number): number {
  const { text, end } = reading.lines[index] as Line;
  if (text.includes("..")) return indentedBody(reading.lines, index + 1, indentOf(text)).at(-1)?.end ?? end;
  const close = reading.text.indexOf(text.trimStart().slice(0, 3), end);
  return close < 0 ? reading.text.length : close;
}

function findRoles(reading: Reading, line: Line, current: string | undefined): void {
  for (const match of line.text.matchAll(ROLE)) {
    const role = match[1] ?? match[2] ?? "";
    const start = line.start + match.index + match[0].length;
    const span = { start, end: Math.min(line.end, start + 500) };
    const kind = role === "mod" ? "module" : role === "obj" || role === "any" ? "either" : "object";
    if (PYTHON_ROLE.test(role)) findTarget(reading, span, current, kind);
  }
}

/** Sphinx reads a target both as it stands and within the current module. */
function findTarget(
  reading: Reading,
  span: Span,
  current: string | undefined,
  kind: "module" | "object" | "either",
): void {
  const written = writtenName(reading, leadingName(reading, span));
  const { name, reach: absolute } = written;
  const isBare = !name.includes(".");
  const inner = current && name ? reading.project.name(`${current}.${name}`) : undefined;
  const isInner = current && inner && inner.module.length > current.length && !(isBare && kind === "object");
  if (isInner || (inner?.rest === "member" && kind !== "module" && (isBare || !absolute))) {
    const spell = (other: string, home: string) =>
      other !== home && isWithinName(other, home) ? other.slice(home.length + 1) : other;
    const details = { name: `${current}.${name}`, reach: inner, anchor: current, spell };
    reading.addName(written, { role: "cross-reference", ...details });
  } else if (absolute && !(isBare && kind === "object")) {
    const isDoubtful =
      (absolute.rest === "unknown" && !absolute.module.includes(".") && absolute.module !== current) ||
      (isBare && kind === "either" && current && current !== name);
    addWrittenName(reading, written, "cross-reference", { evidence: isDoubtful ? "likely" : "certain" });
  }
}

/** `::: util.Job`, and cross-references such as `[the job][util.Job]`. */
export function findMkdocstrings(reading: Reading): void {
  for (const span of spansOf(/^[ \t]*::: +([\w.]+)(?=[ \t]*$)/gm, reading.text))
    findName(reading, span, "cross-reference");
  const labels = new Set([...spansOf(/\[([\w.]+)(?=\]:)/g, reading.text)].map((span) => reading.slice(span)));
  for (const span of spansOf(/\]\[(\w+\.[\w.]+)(?=\])|\[`?([\w.]+)(?=`?\]\[\])/g, reading.text)) {
    const name = { start: span.start + (/^\[`?/.exec(reading.slice(span))?.[0].length ?? 0), end: span.end };
    const written = writtenName(reading, name);
    if (written.reach && written.reach.rest !== "unknown" && !labels.has(written.name))
      addWrittenName(reading, written, "cross-reference");
  }
}

/** Links count from the document's own folder; snippets from the project's. */
export function findLinks(reading: Reading): void {
  const links = /(?:\]\(<?|^ {0,3}\[[^\]\r\n]{1,200}\]: +|(?:href|src)="|(?<=`[^`<\r\n]{1,200}) <)([^\s()<>"]+)/gm;
  for (const span of spansOf(links, reading.text)) {
    const isRooted = reading.text[span.start] === "/";
    if (isRooted) findPath(reading, { start: span.start + 1, end: span.end }, ["."]);
    else findPath(reading, span, [posix.dirname(reading.file)]);
  }
  for (const span of spansOf(/--8<-- +"([^"\s]+)/g, reading.text)) findPath(reading, span, ["."]);
}
