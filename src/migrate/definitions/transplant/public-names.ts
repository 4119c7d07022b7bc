import type { Edit } from "../../../formats/edit.js";
import { lineStart } from "../../../python/bytes.js";
import { type Block, leavesOf } from "../../../python/outline/blocks.js";
import type { Outline } from "../../../python/outline/outline.js";
import { stringValue } from "../../../python/parser/literal.js";
import type { Expression } from "../../../python/parser/syntax.js";
import { expressionsOf, forEachExpression } from "../../../python/parser/walk.js";
import type { Source, Span } from "../../../python/source.js";
import { definitionsByName } from "../exodus.js";
import { nameKey } from "../imports/add-imports.js";
import { indentAt, insertion, nextLine } from "../line-edits.js";

type List = Expression & { kind: "list" | "tuple" | "set" };

function blocksOfAll(outline: Outline): Block[] {
  return definitionsByName(outline).get("__all__")?.blocks ?? [];
}

function listsIn({ statements }: Block): List[] {
  const lists: List[] = [];
  forEachExpression(leavesOf(statements).flatMap(expressionsOf), (node) => {
    if (node.kind === "list" || node.kind === "tuple") lists.push(node);
  });
  return lists;
}

/** Takes names out of `__all__`, or renames them there. `cuts` are statements that did nothing but add them. */
export function editPublicNames(
  outline: Outline,
  changes: ReadonlyMap<string, string | undefined>,
): { edits: Edit[]; cuts: Block[] } {
  const { source } = outline;
  const edits: Edit[] = [];
  const cuts: Block[] = [];
  const isGone = (item: Expression) => {
    const name = stringValue(source, item) ?? "";
    return changes.has(name) && changes.get(name) === undefined;
  };
  for (const block of blocksOfAll(outline)) {
    const strings: Expression[] = [];
    forEachExpression(
      leavesOf(block.statements).flatMap(expressionsOf),
      (node) => node.kind === "string" && strings.push(node),
    );
    const onlyAdds = /^__all__\s*(?:\+=\s*[[(]|\.(?:append|extend)\()[^.]*$/.test(
      source.slice(block.statements[0].start, block.end),
    );
    if (onlyAdds && strings.length > 0 && strings.every(isGone)) {
      cuts.push(block);
      continue;
    }
    for (const list of listsIn(block)) edits.push(...withoutItems(source, list, isGone));
    for (const item of strings) {
      const [part] = item.kind === "string" ? item.parts : [];
      const text = changes.get(stringValue(source, item) ?? "");
      if (part && text !== undefined) edits.push({ start: part.start, end: part.end, text });
    }
  }
  return { edits, cuts };
}

function standsAlone(source: Source, { start, end }: Span): boolean {
  return source.before(start).trim() === "" && /^\s*,\s*(?:#|$)/.test(source.after(end));
}

function withoutItems(source: Source, { items, kind }: List, isGone: (item: Expression) => boolean): Edit[] {
  const kept = items.filter((item) => !isGone(item));
  if (kept.length === items.length) return [];
  if (items.every((item) => !isGone(item) || standsAlone(source, item)))
    return items
      .filter(isGone)
      .map(({ start, end }) => ({ start: lineStart(source.bytes, start), end: nextLine(source, end), text: "" }));
  const last = items.at(-1) as Expression;
  const comma = /^\s*,/.exec(source.after(last.end))?.[0].length ?? 0;
  const edits = items.flatMap((item, index) => {
    const next = items[index + 1];
    if (!isGone(item) || !next || next.start > (kept.at(-1)?.start ?? -1)) return [];
    const endsLine = source.lineOf(next.start) > source.lineOf(item.end) && source.before(item.start).trim() !== "";
    const previous = items[index - 1];
    const isAfterKept = endsLine && previous && !isGone(previous);
    return [
      isAfterKept ? { start: previous.end, end: item.end, text: "" } : { start: item.start, end: next.start, text: "" },
    ];
  });
  const tail = kept.at(-1);
  if (!tail)
    return [
      {
        start: (items[0] as Expression).start,
        end: last.end + comma,
        text: /[[(]\s*$/.test(source.slice(0, (items[0] as Expression).start).slice(-200)) ? "" : "()",
      },
    ];
  const needsComma = kind === "tuple" && kept.length === 1 && comma === 0;
  return [...edits, { start: tail.end, end: last.end, text: needsComma ? "," : "" }];
}

/** Adds names to the first list in `__all__`, in order if it is sorted. */
export function addPublicNames(outline: Outline, names: readonly string[]): Edit[] {
  const { source } = outline;
  const [block] = blocksOfAll(outline);
  const fresh = names.filter((name) => !outline.facts.publicNames?.names.has(name));
  const [list] = block ? listsIn(block) : [];
  if (!block || fresh.length === 0) return [];
  const last = list?.items.at(-1);
  if (!list)
    return [insertion(block.end, `__all__ = list(__all__) + [${fresh.map((name) => `"${name}"`).join(", ")}]\n`)];
  const quote = last && source.slice(last.start, last.start + 1) === "'" ? "'" : '"';
  if (!last)
    return [{ start: list.start, end: list.end, text: `[${fresh.map((name) => quote + name + quote).join(", ")}]` }];
  const keys = list.items.map((item) => nameKey(stringValue(source, item) ?? ""));
  const isSorted = keys.every((key, index) => (keys[index - 1] ?? "") <= key);
  return sortedNames(fresh).map((name) => {
    const later = isSorted ? list.items[keys.findIndex((key) => key > nameKey(name))] : undefined;
    const text = quote + name + quote;
    if (!standsAlone(source, later ?? last))
      return later ? insertion(later.start, `${text}, `) : insertion(last.end, `, ${text}`);
    const line = `${indentAt(source, (later ?? last).start)}${text},\n`;
    return insertion(later ? lineStart(source.bytes, later.start) : nextLine(source, last.end), line);
  });
}

function sortedNames(names: readonly string[]): string[] {
  return names.toSorted((a, b) => (nameKey(a) < nameKey(b) ? -1 : 1));
}

/** A new `__all__`, in the quotes and brackets of another module's. */
export function publicNamesLike(model: Outline, names: readonly string[]): string {
  const [list] = blocksOfAll(model).flatMap(listsIn);
  const [first] = list?.items ?? [];
  const quote = first && model.source.slice(first.start, first.start + 1) === "'" ? "'" : '"';
  const items = sortedNames(names).map((name) => quote + name + quote);
  const [open, close] = list?.kind === "tuple" ? "()" : "[]";
  const line = `__all__ = ${open}${items.join(", ")}${open === "(" && items.length === 1 ? "," : ""}${close}\n`;
  return line.length < 80 ? line : `__all__ = ${open}\n${items.map((item) => `    ${item},\n`).join("")}${close}\n`;
}
