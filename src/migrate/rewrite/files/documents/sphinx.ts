import { posix } from "node:path";
import { indentedBody } from "../../../../formats/code-blocks.js";
import { indentOf, type Line, type Span, spansOf } from "../../../../formats/lines.js";
import type { Draft } from "../embedded/draft.js";
import { isWithin, leadingName, movedName, rewriteName } from "../names.js";
import { rewritePath } from "../paths.js";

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

export function rewriteSphinx(draft: Draft): void {
  let current: string | undefined;
  let summaryEnd = 0;
  draft.lines.forEach((line, index) => {
    const [opening, rest, myst] = DIRECTIVE.exec(line.text) ?? [];
    const directive = rest ?? myst ?? "";
    const after = (prefix = ""): Span => ({ start: line.start + prefix.length, end: line.end });
    const option = MODULE_OPTION.exec(line.text)?.[0];
    if (SETS_MODULE.test(directive)) {
      const name = draft.slice(leadingName(draft, after(opening)));
      current = name === "None" ? undefined : name;
      rewriteName(draft, after(opening));
    } else if (NAMES_MODULE.test(directive)) {
      for (const name of spansOf(/\S+/g, draft.text, after(opening))) rewriteName(draft, name);
    } else if (NAMES_OBJECT.test(directive)) rewriteTarget(draft, after(opening), current, "object");
    else if (NAMES_FILE.test(directive)) rewritePath(draft, after(opening));
    else if (directive === "autosummary" && line.start >= summaryEnd) summaryEnd = endOfBody(draft, index);
    else if (directive === "toctree") draft.settle({ start: line.end, end: endOfBody(draft, index) });
    else if (option) rewriteName(draft, after(option));
    else if (line.start < summaryEnd && /^\s*~?[\p{L}_][\p{L}\p{N}_.]*\s*$/u.test(line.text)) {
      rewriteTarget(draft, after(/^\s*~?/.exec(line.text)?.[0]), current, "either");
    } else rewriteRoles(draft, line, current);
  });
}

function endOfBody(draft: Draft, index: number): number {
  const { text, end } = draft.lines[index] as Line;
  if (text.includes("..")) return indentedBody(draft.lines, index + 1, indentOf(text)).at(-1)?.end ?? end;
  const close = draft.text.indexOf(text.trimStart().slice(0, 3), end);
  return close < 0 ? draft.text.length : close;
}

function rewriteRoles(draft: Draft, line: Line, current: string | undefined): void {
  for (const match of line.text.matchAll(ROLE)) {
    const role = match[1] ?? match[2] ?? "";
    const start = line.start + match.index + match[0].length;
    const span = { start, end: Math.min(line.end, start + 500) };
    const kind = role === "mod" ? "module" : role === "obj" || role === "any" ? "either" : "object";
    if (PYTHON_ROLE.test(role)) rewriteTarget(draft, span, current, kind);
  }
}

/** Sphinx reads a target both as it stands and within the current module. */
function rewriteTarget(
  draft: Draft,
  span: Span,
  current: string | undefined,
  kind: "module" | "object" | "either",
): void {
  const head = leadingName(draft, span);
  const name = draft.slice(head);
  const isBare = !name.includes(".");
  const absolute = movedName(draft.renames, name);
  const inner = current && name ? draft.renames.name(`${current}.${name}`) : undefined;
  if (current && inner && inner.module.length > current.length && !(isBare && kind === "object")) {
    const home = draft.renames.name(current)?.renamed ?? current;
    draft.replace(head, isWithin(inner.renamed, home) ? inner.renamed.slice(home.length + 1) : inner.renamed);
  } else if (!absolute || (isBare && (kind === "object" || (kind === "either" && inner?.rest === "member")))) return;
  else if (
    (absolute.rest === "unknown" && !absolute.module.includes(".") && absolute.module !== current) ||
    (isBare && kind === "either" && current && current !== name)
  ) {
    draft.report(head, "mention", `${name} may refer to the moved module`, `write ${absolute.renamed} if it does`);
  } else draft.replace(head, absolute.renamed);
}

/** `::: util.Job`, and cross-references such as `[the job][util.Job]`. */
export function rewriteMkdocstrings(draft: Draft): void {
  for (const span of spansOf(/^[ \t]*::: +([\w.]+)(?=[ \t]*$)/gm, draft.text)) rewriteName(draft, span);
  const labels = new Set([...spansOf(/\[([\w.]+)(?=\]:)/g, draft.text)].map((span) => draft.slice(span)));
  for (const span of spansOf(/\]\[(\w+\.[\w.]+)(?=\])|\[`?([\w.]+)(?=`?\]\[\])/g, draft.text)) {
    const name = { start: span.start + (/^\[`?/.exec(draft.slice(span))?.[0].length ?? 0), end: span.end };
    const found = draft.renames.name(draft.slice(name));
    if (found && found.rest !== "unknown" && !labels.has(draft.slice(name))) draft.replace(name, found.renamed);
  }
}

/** Links count from the document's own folder; snippets from the project's. */
export function rewriteLinks(draft: Draft): void {
  const links = /(?:\]\(<?|^ {0,3}\[[^\]\r\n]{1,200}\]: +|(?:href|src)="|(?<=`[^`<\r\n]{1,200}) <)([^\s()<>"]+)/gm;
  for (const span of spansOf(links, draft.text)) {
    const isRooted = draft.text[span.start] === "/";
    if (isRooted) rewritePath(draft, { start: span.start + 1, end: span.end }, ["."]);
    else rewritePath(draft, span, [posix.dirname(draft.file)]);
  }
  for (const span of spansOf(/--8<-- +"([^"\s]+)/g, draft.text)) rewritePath(draft, span, ["."]);
}
