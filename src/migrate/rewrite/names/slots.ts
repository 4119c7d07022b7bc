import { isWithinName, leafName, parentName } from "../../../python/names.js";
import { stringValue } from "../../../python/parser/literal.js";
import type { Call } from "../../../python/parser/syntax.js";
import { argumentOf, chainOf, childrenOf } from "../../../python/parser/walk.js";
import { scanProject } from "../../../scan/scan.js";
import { demandBinding, isLoadedByParent, walkAttributes } from "../imports/attributes.js";
import { scopesOf } from "../imports/unit-scopes.js";
import { noteFilesLeftBehind } from "../paths/file-paths.js";
import type { Unit } from "../unit.js";
import { absoluteFrom, type KnownText, readKnownText } from "./computed-names.js";
import { changesLeaf, logsByName, type MappedName, mapDottedName, topModule } from "./dotted-strings.js";
import { noteRelativeDunderImport, rewriteDunderImport } from "./dunder-import.js";
import { accessesOn, type FoundStrings, type Slot } from "./find-strings.js";
import { quoteCode, replaceInLiteral } from "./string-edits.js";

/** Rewrites or reports one name in a known position. False if the string is left to be judged as any other. */
export function rewriteSlot(unit: Unit, slot: Slot, found: FoundStrings): boolean {
  if (slot.role === "label") return true;
  const known = readKnownText(unit, slot.value);
  const isImport = slot.role === "import" || slot.role === "dunder-import";
  if (known.text.startsWith(".") && slot.call && isImport) return rewriteRelative(unit, slot, slot.call, known);
  if (slot.role === "dunder-import" && known.isWhole && noteRelativeDunderImport(unit, slot, known.text)) return true;
  if (!known.isWhole && !isImport && slot.role !== "patch" && !known.text.includes(".")) return true;

  const [, scheme = "", name = ""] = /^(ext:\/\/)?([^:]*)/.exec(known.text) ?? [];
  const isCut = !known.isWhole && !known.text.includes(":", scheme.length);
  const dotted = isCut ? parentName(name) : name;
  const mapped = mapDottedName(unit.context, unit.importer, dotted);
  if (isCut && (isImport || slot.role === "patch")) reportIfUnsettled(unit, slot, name);
  if (known.isWhole) followResult(unit, slot, dotted, found);
  if (slot.role === "resource" && mapped) noteFilesLeftBehind(unit, slot.call ?? slot.value, mapped.target);
  if (known.ownName) return checkOwnName(unit, slot, known, dotted, mapped);
  if (!mapped) return true;
  if (!isModuleName(unit, slot, mapped)) return slot.role !== "nested" || mapped.rest === "unknown";
  if (!known.literal) {
    unit.note(
      slot.value.start,
      "unchanged-string",
      `${quoteCode(unit, slot.value)} holds "${dotted}", a moved module`,
      `make that "${mapped.renamed}"`,
    );
  } else if (slot.role === "dunder-import")
    rewriteDunderImport(unit, slot, known.literal, dotted, mapped, known.isWhole ? found : undefined);
  else replaceInLiteral(unit, known.literal, scheme + dotted, scheme + mapped.renamed);
  noteConsequences(unit, slot, mapped);
  return true;
}

function isModuleName(unit: Unit, { role, call, value }: Slot, mapped: MappedName): boolean {
  if (role === "nested" || role === "task")
    return mapped.rest === "member" || (mapped.rest === "nothing" && mapped.module.includes("."));
  if (role === "logger")
    return logsByName(unit.context, mapped.target, scanProject(unit.context.map.before.project).sources);
  // A parameter may hide the function that the file imported.
  const [head] = (call && chainOf(call.callee)) || [];
  if (!head || call?.callee.kind !== "name" || value.kind !== "string") return true;
  const variable = scopesOf(unit).uses.find(({ chain }) => chain[0]?.start === head.start)?.variable;
  return !variable?.scope.parent || variable.bindings.some(({ imported }) => imported);
}

function noteConsequences(unit: Unit, { role, value }: Slot, mapped: MappedName): void {
  if (role === "task") {
    const advice = `messages already queued under the old name will fail; drain the queue, or give the task name="${mapped.module}..."`;
    unit.note(value.start, "stored-name", `the task ${quoteCode(unit, value)} is renamed with its module`, advice);
  } else if (role === "app-name" && changesLeaf(mapped)) {
    const advice = `unless the class sets a label, add label = "${leafName(mapped.module)}" to keep its tables and migrations`;
    unit.note(value.start, "stored-name", `the Django app label changes to ${leafName(mapped.renamed)}`, advice);
  } else if (role === "changed-module-key" && mapped.renamed.includes(".") && !mapped.module.includes(".")) {
    const advice = `set or delete the attribute ${leafName(mapped.renamed)} of ${parentName(mapped.renamed)} too`;
    unit.note(
      value.start,
      "ambiguous-use",
      `"from ${parentName(mapped.renamed)} import ..." may not notice this change to sys.modules`,
      advice,
    );
  }
}

/** A computed name is safe when every module that it could become follows its literal start. */
function reportIfUnsettled(unit: Unit, { value, call }: Slot, prefix: string): void {
  const candidates = unit.context.map.relocation.rules.filter(({ from }) => from.startsWith(prefix));
  if (candidates.length === 0) return;
  const names = candidates.length === 1 ? candidates[0]?.from : "a moved module";
  unit.note(
    value.start,
    "computed-name",
    quoteCode(unit, call ?? value),
    `if it can be given ${names}, update where the name comes from`,
  );
}

/** `__name__ + ".x"` follows the file, which is right only if `x` went along. */
function checkOwnName(
  unit: Unit,
  slot: Slot,
  { ownName }: KnownText,
  dotted: string,
  mapped: MappedName | undefined,
): true {
  const { before, after } = ownName as NonNullable<KnownText["ownName"]>;
  const wanted = mapped?.renamed ?? dotted;
  if (isWithinName(dotted, before) && slot.role !== "logger" && wanted !== after + dotted.slice(before.length)) {
    unit.note(
      slot.value.start,
      "computed-name",
      `${quoteCode(unit, slot.value)} meant ${dotted}`,
      `spell out "${wanted}"`,
    );
  }
  return true;
}

function rewriteRelative(unit: Unit, slot: Slot, call: Call, known: KnownText): true {
  const anchor = argumentOf(call, 1, "package");
  const base = anchor && readKnownText(unit, anchor);
  const absolute = base?.isWhole ? absoluteFrom(known.text, base.text) : undefined;
  if (!base || absolute === undefined) {
    reportIfUnsettled(unit, slot, "");
    return true;
  }
  const rename = (name: string) => mapDottedName(unit.context, unit.importer, name)?.renamed ?? name;
  const newBase = base.ownName
    ? base.ownName.after + base.text.slice(base.ownName.before.length)
    : base.literal
      ? rename(base.text)
      : base.text;
  const fixed = known.isWhole ? absolute.replace(/\.$/, "") : parentName(absolute);
  const wanted = rename(fixed) + absolute.slice(fixed.length);
  if (base.literal) replaceInLiteral(unit, base.literal, base.text, newBase);
  if (!known.isWhole) reportIfUnsettled(unit, slot, absolute);
  if (absoluteFrom(known.text, newBase) === wanted) return true;
  const spelled =
    newBase && wanted.startsWith(`${newBase}.`)
      ? wanted.slice(newBase.length)
      : wanted.replace(known.isWhole ? /\.$/ : /$^/, "");
  if (known.literal) replaceInLiteral(unit, known.literal, known.text, spelled);
  else unit.note(slot.value.start, "computed-name", `${quoteCode(unit, call)} meant ${absolute}`, `make it ${wanted}`);
  return true;
}

/** The module that a call returns may be used to reach a submodule that leaves it. */
function followResult(unit: Unit, { call, role }: Slot, dotted: string, found: FoundStrings): void {
  const attributes = call && role === "import" ? accessesOn(call, found).map(({ name }) => name) : [];
  const fromList = call && role === "dunder-import" ? argumentOf(call, 3, "fromlist") : undefined;
  const listed = fromList ? childrenOf(fromList).flatMap((item) => stringValue(unit.source, item) ?? []) : [];
  const paths = [attributes, ...listed.map((name) => [name])].filter((path) =>
    path.some((name) => unit.context.words.has(name)),
  );
  const [top, ...inner] = dotted.split(".");
  const start = paths.length > 0 ? topModule(unit.context, unit.importer, top as string) : undefined;
  for (const path of start ? paths : []) {
    const walk = walkAttributes(unit.context, start as NonNullable<typeof start>, [...inner, ...path]);
    const child = walk.broken > inner.length ? walk.modules[walk.broken] : undefined;
    if (!child || (isLoadedByParent(unit.context, child) && demandBinding(unit.context, child))) continue;
    unit.note(
      (call as Call).start,
      "ambiguous-use",
      `${quoteCode(unit, call as Call)} is used to reach ${child.name}`,
      `import ${unit.context.map.newName(child)} instead`,
    );
  }
}
