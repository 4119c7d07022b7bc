import { partValue } from "../../../python/parser/literal.js";
import type { StringLiteral } from "../../../python/parser/syntax.js";
import { joinPath, parentPath } from "../../../scan/paths.js";
import { kindOf } from "../../../scan/tree.js";
import { scopesOf } from "../imports/unit-scopes.js";
import type { Unit } from "../unit.js";
import { mapDottedName } from "./dotted-strings.js";
import { findStrings } from "./find-strings.js";
import { noteNamesInString } from "./names-in-text.js";
import { rewriteSlot } from "./slots.js";
import { quoteCode, replaceInLiteral } from "./string-edits.js";

/** Rewrites the names in known positions and judges every other string. Returns the docstrings, which hold prose and code. */
export function rewriteStrings(unit: Unit, mentionsMoved: boolean, syntax = unit.facts.syntax): StringLiteral[] {
  const found = findStrings(unit, syntax);
  const settled = new Set<number>();
  // Positions that overlap, such as `[BACKEND]` inside `TEMPLATES`, are tried from the most definite.
  for (const slot of found.slots.toSorted((a, b) => Number(a.role === "nested") - Number(b.role === "nested"))) {
    if (settled.has(slot.value.start) || !rewriteSlot(unit, slot, found)) continue;
    settled.add(slot.value.start);
    const anchor = slot.role === "import" ? slot.call?.args[1]?.value : undefined;
    if (anchor) settled.add(anchor.start);
  }
  if (!mentionsMoved) return [];
  const docstrings = [...found.docstrings];
  for (const literal of found.literals) {
    if (settled.has(literal.start)) continue;
    const text = literal.parts.map((part) => partValue(unit.source, part)).join("");
    if (!unit.context.mentions.test(text)) continue;
    if (literal.parts[0]?.quote.length === 3 && /^[ \t]*>>> /m.test(text)) docstrings.push(literal);
    else if (!isAnnotation(unit, literal, text)) judgeString(unit, literal, text);
  }
  return docstrings;
}

/** The names in a quoted annotation are variables, and are rewritten as uses. */
function isAnnotation(unit: Unit, literal: StringLiteral, text: string): boolean {
  return /^[\w.]+$/.test(text) && text.includes(".") && scopesOf(unit).annotations.has(literal);
}

function judgeString(unit: Unit, literal: StringLiteral, text: string): void {
  const { context, importer } = unit;
  const quoted = quoteCode(unit, literal);
  const [, name = "", attribute] = /^([^\s:{]*)(:[\w.]+(?:\(\))?)?$/.exec(text) ?? [];
  const mapped = mapDottedName(context, importer, attribute ? `${name}.${attribute.slice(1).replace("()", "")}` : name);
  const path = movedPathIn(unit, text);
  // After a name of several parts, anything but a file's suffix will do: the attribute may be made at run time.
  const isFileName = mapped?.rest === "unknown" && !attribute && /\.[a-z\d]{1,5}$/.test(name);
  const isLikely = mapped && (mapped.rest === "member" || (mapped.module.includes(".") && !isFileName));
  if (path)
    unit.note(literal.start, "path-mention", `${quoted} is the path of something that moves`, `it becomes ${path}`);
  else if (isLikely) {
    const renamed = attribute ? (mapDottedName(context, importer, name)?.renamed ?? name) : mapped.renamed;
    if (context.strings === "all") replaceInLiteral(unit, literal, name, renamed);
    else
      unit.note(
        literal.start,
        "likely-string",
        quoted,
        `if it names the module, write "${renamed}${attribute ?? ""}", or use --strings all`,
      );
  } else noteNamesInString(unit, literal, text);
}

/** A lone word is too common to count; a file name with its suffix or a path with a folder does. */
function movedPathIn({ context, file }: Unit, text: string): string | undefined {
  const { relocation, before } = context.map;
  if (text.length > 300 || /\s/.test(text) || !/[/\\]|\.pyx?$/.test(text)) return undefined;
  const written = text.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "");
  const beside = joinPath(parentPath(file), written);
  const staysBeside = relocation.newPath(beside) === joinPath(parentPath(relocation.newPath(file)), written);
  if (kindOf(before.project.tree, beside) && staysBeside && parentPath(file) !== "") return undefined;
  const path = [written, beside].find(
    (candidate) => relocation.moveOf(candidate) && kindOf(before.project.tree, candidate),
  );
  return path && relocation.newPath(path);
}
