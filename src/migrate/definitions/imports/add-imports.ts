import type { Edit } from "../../../formats/edit.js";
import { lineStart } from "../../../python/bytes.js";
import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import { topName } from "../../../python/names.js";
import { type Block, isTypeChecking } from "../../../python/outline/blocks.js";
import type { Outline } from "../../../python/outline/outline.js";
import type { Compound } from "../../../python/parser/syntax.js";
import type { Resolver } from "../../../resolve/resolver.js";
import { groups } from "../../note.js";
import { gapAround, indentAt, insertion, missingLineEnd, nextLine } from "../line-edits.js";
import { importText, itemText, spelled, type Wanted } from "./wanted.js";

export interface Additions {
  top: Wanted[];
  /** Whole `try` and `if` blocks. */
  guards: string[];
  /** For type checkers alone, with the test that hides them from Python. */
  types?: { test: string; imports: Wanted[] } | undefined;
}

/** A statement in the order that isort would give it. */
interface Ranked {
  /** `__future__`, the standard library, other libraries, the project, relative imports. */
  section: number;
  key: string;
}

/** Adds imports at the head of a module, each in the group where it belongs. */
export function addImports(resolver: Resolver, outline: Outline, { top, guards, types }: Additions): Edit[] {
  const { source, facts } = outline;
  const head = headOf(outline);
  const present = head.flatMap((block) => {
    const [first] = block.statements;
    return first.kind === "import"
      ? [{ block, ...first, ...rankOfStatement(resolver, facts.path, first.statement) }]
      : [];
  });
  const edits: Edit[] = [];
  const lines = statementsOf(resolver, facts.path, top).filter(({ imports }) => {
    const host = present.find(({ statement }) => canJoin(resolver, outline, statement, imports[0]));
    if (host) edits.push(...imports.map((wanted) => joining(outline, host.statement, wanted)));
    return !host;
  });
  const start = head[0]?.start ?? prologueEnd(outline);
  const paragraphs = new Map<number, string[]>();
  const addParagraph = (offset: number, text: string) =>
    paragraphs.set(offset, [...(paragraphs.get(offset) ?? []), text]);
  for (const members of groups(lines, ({ section }) => String(section))) {
    const peers = present.filter(({ section }) => section === members[0].section);
    const earlier = present.findLast(({ section }) => section < members[0].section);
    if (!peers[0]) addParagraph(earlier?.block.end ?? start, members.map(({ text }) => text).join(""));
    else
      for (const { key, text } of members) {
        const offset = peers.findLast((peer) => peer.key <= key)?.block.end ?? peers[0].start;
        edits.push(insertion(offset, missingLineEnd(source, offset) + text));
      }
  }
  const end = head.at(-1)?.end ?? start;
  for (const guard of guards) addParagraph(end, guard);
  const typed = statementsOf(resolver, facts.path, types?.imports ?? []);
  const clause = head.map(({ statements }) => statements[0]).find(isTypeChecking);
  if (clause && source.before(clause.body[0]?.start ?? 0).trim() === "")
    edits.push(...typed.map((line) => intoClause(resolver, outline, clause, line)));
  else if (types && typed.length > 0)
    addParagraph(end, `if ${types.test}:\n${typed.map(({ text }) => `    ${text}`).join("")}`);
  return [...edits, ...[...paragraphs].map(([offset, texts]) => apart(outline, offset, texts.join("\n")))];
}

/** Imports of one module share a statement. In isort's order. */
export function statementsOf(resolver: Resolver, file: string, imports: readonly Wanted[]) {
  const distinct = new Map(imports.map((wanted) => [importText(resolver, file, [wanted]), wanted]));
  const shared = groups([...distinct.values()], ({ from, name, comment, isLazy }, index) =>
    from === undefined || name === "*" ? String(index) : `from ${from} ${comment ?? ""} ${isLazy ?? false}`,
  );
  return shared
    .map((group) => {
      const sorted = group.sort((a, b) => compare(nameKey(a.name), nameKey(b.name)));
      const text = `${importText(resolver, file, sorted)}\n`;
      return { imports: sorted, text, ...rankOf(resolver, file, spelled(resolver, file, sorted[0])) };
    })
    .sort((a, b) => a.section - b.section || compare(a.key, b.key));
}

/** The imports and guards with which a module starts. */
export function headOf(outline: Outline): Block[] {
  const { blocks, facts } = outline;
  const isImporting = ({ kind }: Block) => kind === "import" || kind === "guard";
  const isDunder = (block: Block) => /^__\w+__$/.test(outline.namesBoundBy(block).join());
  // Imports that follow an edit of `sys.path` need it.
  const from = Number.isFinite(facts.sysPathEditsFrom) ? facts.sysPathEditsFrom : 0;
  const end = blocks.findIndex(
    (block) =>
      block.statements.some(({ kind }) => kind === "def" || kind === "class") ||
      (block.start > from && !isImporting(block) && block.kind !== "docstring" && !isDunder(block)),
  );
  return blocks.slice(0, end < 0 ? undefined : end).filter(isImporting);
}

/** After the docstring, or else after the comments that open the file. */
function prologueEnd({ blocks: [first], source }: Outline): number {
  if (!first) return source.bytes.length;
  return first.kind === "docstring" ? first.end : first.start;
}

/** With a blank line on each side where there is text. */
function apart({ source }: Outline, offset: number, text: string): Edit {
  const gap = gapAround(source, offset);
  const above = offset > 0 && gap.start >= offset ? "\n" : "";
  const below = gap.end === offset && offset < source.bytes.length ? "\n" : "";
  return insertion(offset, missingLineEnd(source, offset) + above + text + below);
}

function intoClause(resolver: Resolver, outline: Outline, { body }: Compound, line: Ranked & { text: string }): Edit {
  const { source, facts } = outline;
  const first = body[0]?.start ?? 0;
  const ranked = body.flatMap((each) =>
    each.kind === "import" ? [{ ...each, ...rankOfStatement(resolver, facts.path, each.statement) }] : [],
  );
  const earlier = ranked.findLast(({ section, key }) => (section - line.section || compare(key, line.key)) <= 0);
  const peer = ranked.find(({ section }) => section === line.section);
  const text = indentAt(source, first) + line.text;
  if (peer && earlier?.section !== line.section) return insertion(lineStart(source.bytes, peer.start), text);
  if (!earlier) return insertion(lineStart(source.bytes, first), `${text}\n`);
  const offset = nextLine(source, earlier.end);
  return insertion(offset, missingLineEnd(source, offset) + (peer ? "" : "\n") + text);
}

function canJoin(resolver: Resolver, outline: Outline, statement: ImportStatement, wanted: Wanted): boolean {
  const { from, names, context, end } = statement;
  if (!from || names[0]?.name === "*" || wanted.name === "*" || context.lazy !== (wanted.isLazy ?? false)) return false;
  const isSame = ".".repeat(from.level) + from.module === spelled(resolver, outline.facts.path, wanted).from;
  return isSame && outline.source.after(end).trim() === (wanted.comment ?? "").trim();
}

function joining({ source }: Outline, { names, openParen }: ImportStatement, wanted: Wanted): Edit {
  const later = names.find(({ name }) => nameKey(name) > nameKey(wanted.name));
  const beside = later ?? (names.at(-1) as ImportedName);
  const isAlone = openParen !== undefined && source.before(beside.start).trim() === "";
  const lineBreak = `\n${indentAt(source, beside.start)}`;
  if (later) return insertion(later.start, `${itemText(wanted)},${isAlone ? lineBreak : " "}`);
  const rest = source.after(beside.end);
  if (!isAlone || !/^,\s*(?:#|$)/.test(rest)) return insertion(beside.end, `, ${itemText(wanted)}`);
  return insertion(beside.end + Buffer.byteLength(rest), `${lineBreak}${itemText(wanted)},`);
}

function rankOfStatement(resolver: Resolver, file: string, { from, names }: ImportStatement): Ranked {
  return rankOf(resolver, file, { from: from && ".".repeat(from.level) + from.module, name: names[0]?.name ?? "" });
}

function rankOf(resolver: Resolver, file: string, { from, name }: Pick<Wanted, "from" | "name">): Ranked {
  const module = from ?? name;
  const dots = module.search(/[^.]|$/);
  const key = `${from === undefined ? 0 : 1}${9 - dots}${module.toLowerCase()}`;
  if (module === "__future__" || dots > 0) return { section: dots > 0 ? 4 : 0, key };
  const lookup = resolver.lookUp(resolver.importerOf(file), topName(module), 0);
  const origin = lookup.status === "found" ? lookup.module.origin : undefined;
  return { section: origin === "project" ? 3 : origin === "stdlib" ? 1 : 2, key };
}

/** Constants, then classes, then the rest. */
export function nameKey(name: string): string {
  const kind = name.length > 1 && name === name.toUpperCase() ? 0 : /^[A-Z]/.test(name) ? 1 : 2;
  return `${kind}${name.toLowerCase()}`;
}

function compare(one: string, other: string): number {
  return one < other ? -1 : Number(one > other);
}

/** Two blank lines stand between the imports and a definition, and `usual` before anything else. */
export function spaceAfterImports(outline: Outline, usual: number): Edit[] {
  const last = headOf(outline).at(-1);
  const next = last && outline.blocks[outline.blocks.indexOf(last) + 1];
  if (!last || !next) return [];
  const isDefinition = next.statements.some(({ kind }) => kind === "def" || kind === "class");
  const gap = gapAround(outline.source, last.end);
  const text = "\n".repeat(isDefinition && !outline.facts.path.endsWith(".pyi") ? 2 : usual);
  return outline.source.slice(gap.start, gap.end).replaceAll("\r", "") === text ? [] : [{ ...gap, text }];
}
