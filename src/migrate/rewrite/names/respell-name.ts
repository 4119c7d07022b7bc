import { isWithinName, leafName, parentName, topName } from "../../../python/names.js";
import { absoluteFrom } from "../../../references/names/dotted-name.js";
import type { StringName } from "../../../references/names/string-name.js";
import { isFrameworksString } from "../../frameworks/kept-names.js";
import { adviceOnMention } from "../../note.js";
import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import { noteConsequences } from "./consequences.js";
import { fitsDunderImport, noteRelativeDunderImport } from "./dunder-import.js";
import { mapDottedName, renamed } from "./map-name.js";
import { followLeavers } from "./open-names.js";
import { editsFor, quoteCode, textAfter } from "./string-edits.js";

/** Maps one name in a string, and spells it anew or reports it. */
export function respellName(unit: Unit, name: StringName): void {
  if (name.counted?.level) {
    noteRelativeDunderImport(unit, name, name.counted.level);
    return;
  }
  if (isFrameworksString(unit.context.map, name, unit.file)) return;
  const { text, span } = name;
  const wanted = wantedFor(unit.context, name);
  const spelled = spellingOf(unit.context, name, wanted);
  const changes = spelled !== textAfter(unit.context, text.slice(span.start, span.end));
  const isRight = !changes || change(unit, name, wanted, spelled);
  if (name.evidence !== "certain" || !isRight) return;
  if (name.isOpen) followLeavers(unit, name, wanted);
  noteConsequences(unit, name, wanted);
}

function wantedFor(context: Context, { code, name, module, attributes, role }: StringName): string {
  if (role === "distribution") return name;
  // A patch replaces an attribute, and after `from .clock import clock` that is the function.
  const owner = role === "patch" && attributes.length === 0 ? module.parent : undefined;
  if (owner && context.map.before.members.find(owner, leafName(name)).kind === "definition")
    return `${renamed(context, code.importer, parentName(name))}.${leafName(name)}`;
  if (role === "top-name" && !name.includes(".")) return topName(renamed(context, code.importer, name));
  if (role !== "logger" || renamed(context, code.importer, name) === name) return renamed(context, code.importer, name);
  // A logger's name is only a module's by custom. It follows the part of its tree that Python names.
  const followed = context.finder.loggers.followedBy(module);
  return followed ? renamed(context, code.importer, followed.name) + name.slice(followed.name.length) : name;
}

/** The new name in the manner of the old. Undefined where that manner cannot reach it. */
function spellingOf(context: Context, name: StringName, wanted: string): string | undefined {
  const written = name.text.text.slice(name.span.start, name.span.end);
  const parts = (name.counted ? counted(context, name, written, wanted) : wanted)?.split(".");
  const afterColon = written.includes(":") ? written.slice(written.indexOf(":")).split(".").length : 0;
  if (!parts || afterColon === 0) return parts?.join(/\\\.|\[\.\]/.exec(written)?.[0] ?? ".");
  return `${parts.slice(0, -afterColon).join(".")}:${parts.slice(-afterColon).join(".")}`;
}

function counted(
  context: Context,
  { counted: from, code }: StringName,
  written: string,
  wanted: string,
): string | undefined {
  const { prefix = "", anchor } = from ?? {};
  if (!anchor) {
    const start = `${renamed(context, code.importer, prefix.slice(0, -1))}.`;
    return wanted.startsWith(start) ? wanted.slice(start.length) : undefined;
  }
  const isLiteral = anchor.pieces.every(({ kind }) => kind === "literal");
  const base = isLiteral ? renamed(context, code.importer, anchor.text) : textAfter(context, anchor.pieces);
  const old = (prefix + written).replace(":", ".");
  const dot = old.endsWith(".") ? "." : "";
  const isStillRight = absoluteFrom(old, base) === wanted + dot;
  const full = isStillRight
    ? old
    : base && isWithinName(wanted, base)
      ? (wanted + dot).slice(base.length) || "."
      : wanted + dot;
  return full.startsWith(prefix) ? full.slice(prefix.length) : undefined;
}

/** False if the string stays as it is. */
function change(unit: Unit, name: StringName, wanted: string, spelled: string | undefined): boolean {
  const { role, evidence, text, span, node } = name;
  const offset = text.sourceOffset(span.start) ?? node.start;
  const moved = mapDottedName(unit.context, name.code.importer, name.name);
  const isMention = role === "prose" || role === "pickle";
  const verdict = unit.verdictAt(offset, evidence);
  if (verdict === "leave") return false;
  const isAsked = verdict === "rewrite" && (!isMention || (role === "prose" && unit.context.strings !== "all"));
  const edits = isAsked && spelled !== undefined ? editsFor(unit, name, spelled) : undefined;
  if (edits && role === "dunder-import" && !fitsDunderImport(unit, name, wanted)) return false;
  if (edits) {
    unit.edits.push(...edits);
    unit.counts.strings++;
    if (role !== "logger" && role !== "top-name" && moved)
      unit.names.push({ name: wanted, module: moved.target, line: unit.source.lineOf(offset) });
  } else if (role === "pickle") {
    unit.note(
      offset,
      "stored-name",
      `a pickle names ${moved?.module ?? name.name}`,
      "keep the old name importable with --shims",
    );
  } else if (role === "prose") {
    const [old, fresh] = [moved?.module ?? name.name, moved?.renamedModule ?? wanted];
    unit.note(offset, "mention", `a string mentions ${old}`, adviceOnMention(old, fresh));
  } else if (evidence === "likely") {
    unit.note(
      offset,
      "likely-string",
      quoteCode(unit, node),
      `if it names the module, write "${spelled ?? wanted}", or use --accept`,
      "likely name",
    );
  } else
    unit.note(offset, "unchanged-string", `${quoteCode(unit, node)} names ${name.name}`, `make it reach ${wanted}`);
  return edits !== undefined;
}
