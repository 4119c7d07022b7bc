import { afterLineEnd, lineEnd, lineStart } from "../bytes.js";
import { leafName } from "../names.js";
import type { Compound, Statement } from "../parser/syntax.js";
import { dottedNameOf } from "../parser/walk.js";
import { isMainGuard } from "../scopes/top-level.js";
import type { Source, Span } from "../source.js";

/** Top-level lines that cannot be parted: a definition with its decorators and comments, an `if` with its `else`. */
export interface Block extends Span {
  /** `guard` is a `try` or `if` that only imports, and perhaps names stand-ins for what is missing. */
  kind: "docstring" | "import" | "guard" | "main" | "code";
  statements: [Statement, ...Statement[]];
}

const CONTINUES = new Set(["elif", "else", "except", "finally"]);
const LEGAL = /copyright|licen[sc]e|SPDX/i;
const FILE_PRAGMA = /^#!|coding[:=]|^#\s*(?:ruff|flake8|mypy|pyright|pylint|isort|vim?):/;

export function isDecorator(statement: Statement): boolean {
  return statement.kind === "expression" && statement.keyword === "@";
}

export function isBareString(statement: Statement | undefined): boolean {
  return statement?.kind === "expression" && statement.keyword === "" && statement.values[0]?.kind === "string";
}

export function isTypeChecking(statement: Statement): statement is Compound {
  const test = statement.kind === "compound" && statement.keyword === "if" ? statement.values[0] : undefined;
  return test !== undefined && leafName(dottedNameOf(test) ?? "") === "TYPE_CHECKING";
}

/** The simple statements and definitions among some statements, whatever branch they stand in. */
export function leavesOf(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => (statement.kind === "compound" ? leavesOf(statement.body) : statement));
}

/** Each block covers whole lines. Blank lines, and comments that stand apart, belong to none. */
export function blocksOf(source: Source, syntax: readonly Statement[]): Block[] {
  const groups: Block["statements"][] = [];
  for (const statement of syntax) {
    const group = groups.at(-1);
    if (group && continues(source, group.at(-1) as Statement, statement)) group.push(statement);
    else groups.push([statement]);
  }
  let previousEnd = 0;
  return groups.map((statements, index) => {
    const kind = kindOf(source, statements, index === 0);
    const ownStart = lineStart(source.bytes, statements[0].start);
    const start = index === 0 && kind !== "code" ? ownStart : commentsStart(source, ownStart, previousEnd);
    previousEnd = endOfLines(source, (statements.at(-1) as Statement).end);
    return { kind, statements, start, end: previousEnd };
  });
}

function continues(source: Source, previous: Statement, statement: Statement): boolean {
  if (isDecorator(previous) || (statement.kind === "compound" && CONTINUES.has(statement.keyword))) return true;
  const linesApart = source.lineOf(statement.start) - source.lineOf(previous.end);
  // A string under an assignment documents it.
  return linesApart === 0 || (linesApart === 1 && previous.kind === "assign" && isBareString(statement));
}

function kindOf(source: Source, statements: Block["statements"], isFirst: boolean): Block["kind"] {
  const [first] = statements;
  if (isFirst && statements.length === 1 && isBareString(first)) return "docstring";
  if (statements.every(({ kind }) => kind === "import")) return "import";
  if (isMainGuard(source, first)) return "main";
  const leaves = first.kind === "compound" && ["if", "try"].includes(first.keyword) ? leavesOf(statements) : [];
  return leaves.some(({ kind }) => kind === "import") && leaves.every(mayStandInGuard) ? "guard" : "code";
}

function mayStandInGuard(statement: Statement): boolean {
  if (statement.kind === "expression") return statement.keyword === "pass" || statement.keyword === "raise";
  if (statement.kind !== "assign") return statement.kind === "import";
  const { value, operator, targets } = statement;
  const isPlain = !value || value.kind === "number" || dottedNameOf(value) !== undefined;
  return isPlain && operator === "=" && targets.every(({ kind }) => kind === "name");
}

function commentsStart(source: Source, below: number, limit: number): number {
  const { bytes } = source;
  let start = below;
  while (start > limit) {
    const above = lineStart(bytes, start - (source.slice(start - 2, start) === "\r\n" ? 2 : 1));
    const line = source.after(above);
    if (!line.startsWith("#") || (limit === 0 && FILE_PRAGMA.test(line))) break;
    start = above;
  }
  return limit === 0 && LEGAL.test(source.slice(start, below)) ? below : start;
}

/** Indented comments under a body are still part of it. */
function endOfLines(source: Source, offset: number): number {
  const { bytes } = source;
  const nextLine = (at: number) => afterLineEnd(bytes, lineEnd(bytes, at));
  let end = nextLine(offset);
  for (let at = end; at < bytes.length; at = nextLine(at)) {
    const line = source.after(at);
    if (/^[ \t]+#/.test(line)) end = nextLine(at);
    else if (line.trim() !== "") break;
  }
  return end;
}
