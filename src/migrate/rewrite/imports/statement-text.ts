import type { Edit } from "../../../formats/edit.js";
import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Source } from "../../../python/source.js";
import { NameList } from "./name-list.js";
import type { NewImport } from "./spelling.js";

/** A comment that speaks to a tool, and so belongs on every line that a statement is split into. */
const PRAGMA = /^\s*#.*\b(?:noqa|type:\s*ignore|pylint:|pyright:|pragma:|isort:\s*skip|nosec)/i;

function nameText({ name, alias }: NewImport): string {
  return alias === undefined ? name : `${name} as ${alias}`;
}

function writtenFrom({ from }: ImportStatement): string | undefined {
  return from && ".".repeat(from.level) + from.module;
}

function isAsWritten({ name, alias, source }: NewImport): boolean {
  return source?.name === name && source.alias === alias;
}

/** Neighbours that can share a statement, as they did before. */
function groupRuns(imports: readonly NewImport[]): NewImport[][] {
  const groups: NewImport[][] = [];
  for (const entry of imports) {
    const group = groups.at(-1);
    const last = group?.at(-1);
    const joins = last?.source && entry.source && last.source !== entry.source && last.from === entry.from;
    if (group && joins && !last.followedBy && !entry.followedBy) group.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

/** The edits that turn a statement into the given imports, changing as little as they can. */
export function rewriteStatement(source: Source, statement: ImportStatement, imports: readonly NewImport[]): Edit[] {
  const groups = groupRuns(imports);
  const keepsForm = (group: NewImport[]) =>
    group.every(
      (entry) => entry.source && !entry.followedBy && (entry.from === undefined) === (statement.from === undefined),
    );
  const [only] = groups;
  if (only && groups.length === 1 && keepsForm(only)) return editInPlace(source, statement, only);

  const list = new NameList(source, statement);
  const before = source.before(statement.start);
  const startsLine = before.trim() === "";
  const newline = source.newlineAt(statement.start) + (startsLine ? before : (/^\s*/.exec(before)?.[0] ?? ""));
  const pragma = PRAGMA.test(source.after(statement.end)) ? source.after(statement.end) : list.sharedComment;
  const displaced: string[] = [];
  const commented = new Set<ImportedName>();

  const texts = groups.flatMap((group, index) => {
    const [first] = group as [NewImport];
    const lazy = statement.context.lazy && !first.followedBy ? "lazy " : "";
    const head = `${lazy}${first.from === undefined ? "" : `from ${first.from} `}${statement.keyword}`;
    const isLast = index === groups.length - 1;
    const isHome = first.from === writtenFrom(statement) || group.length > 1;
    if (keepsForm(group) && isHome && statement.from) {
      const text = list.render(
        head,
        group.map((entry) => [entry.source as ImportedName, textOf(source, entry)]),
      );
      return [text + (startsLine && !isLast && !list.isMultiline && PRAGMA.test(pragma) ? pragma : "")];
    }
    const owners = group.flatMap((entry) => (entry.source && !commented.has(entry.source) ? [entry.source] : []));
    for (const owner of owners) commented.add(owner);
    const above = owners.flatMap((owner) => list.commentsAbove(owner));
    const beside = owners.map((owner) => list.commentBeside(owner)).join("");
    const lines = first.isImportedAlready ? [] : [`${head} ${group.map(nameText).join(", ")}`];
    if (first.followedBy) lines.push(first.followedBy);
    if (!startsLine) {
      displaced.push(...above, ...(beside ? [beside.trim()] : []));
      return lines;
    }
    const shared = (isLast && pragma !== list.sharedComment) || !(PRAGMA.test(pragma) || index === 0) ? "" : pragma;
    return [...above, ...lines.map((line, at) => (at === lines.length - 1 ? line + beside + shared : line))];
  });

  const lineStart = statement.start - Buffer.byteLength(before.trimStart());
  const text = texts.join(startsLine ? newline : "; ");
  return [
    ...displaced.map((comment) => ({ start: lineStart, end: lineStart, text: comment + newline })),
    { start: statement.start, end: statement.end, text },
  ];
}

function textOf(source: Source, entry: NewImport): string {
  return entry.source && isAsWritten(entry) ? source.slice(entry.source.start, entry.source.end) : nameText(entry);
}

function editInPlace(source: Source, statement: ImportStatement, imports: readonly NewImport[]): Edit[] {
  const edits: Edit[] = [];
  const from = imports[0]?.from;
  if (statement.from && from !== undefined && from !== writtenFrom(statement)) {
    const { start, end } = statement.from;
    // `from .import a` and `from.a import b` need the space that their dot saved.
    const text = `${/\w/.test(source.slice(start - 1, start)) ? " " : ""}${from}${/\w/.test(source.slice(end, end + 1)) ? " " : ""}`;
    edits.push({ start, end, text }, ...realign(source, statement, text.length - source.slice(start, end).length));
  }
  for (const entry of imports) {
    if (entry.source && !isAsWritten(entry))
      edits.push({ start: entry.source.start, end: entry.source.end, text: nameText(entry) });
  }
  return edits;
}

/** Keeps continuation lines under the opening bracket, if that is where they were. */
function realign(source: Source, { names, openParen, start }: ImportStatement, shift: number): Edit[] {
  const [first] = names;
  if (shift === 0 || openParen === undefined || !first || source.lineOf(first.start) !== source.lineOf(start))
    return [];
  const aligned = " ".repeat(source.before(first.start).length);
  return names
    .filter(({ start }) => source.slice(start - aligned.length, start) === aligned && source.before(start) === aligned)
    .map((name) => ({ start: name.start + Math.min(shift, 0), end: name.start, text: " ".repeat(Math.max(shift, 0)) }));
}
