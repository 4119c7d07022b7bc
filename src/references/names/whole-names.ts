import { parentName, topName } from "../../python/names.js";
import type { Expression } from "../../python/parser/syntax.js";
import { argumentOf } from "../../python/parser/walk.js";
import type { Span } from "../../python/source.js";
import { entryPointGroups } from "../../scan/builds/entry-point-groups.js";
import type { Place } from "../values/code.js";
import { outermostComposition } from "../values/compose.js";
import { HOLE } from "../values/composed-text.js";
import type { Flow } from "../values/flow.js";
import { absoluteFrom, defines, ownsAsset, type Reached, reachName } from "./dotted-name.js";
import { keptName, NAMING_ROLES, namingUse, weigh } from "./evidence.js";
import type { StringRole } from "./landmarks.js";
import { spellingOf } from "./name-strength.js";
import { neighbourOf } from "./neighbours.js";
import { type Composed, isPosition, type StringEnding, type StringName } from "./string-name.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const WHOLE_NAME = new RegExp(
  String.raw`^(ext://)?(\.*(?:${NAME}(?:\.[\p{L}\p{N}_]+){0,40}(?::${NAME}(?:\.${NAME}){0,9})?)?)(\(\)$|$|[.:]$|[.:]?${HOLE})`,
  "u",
);
const IMPORTS: StringRole[] = ["import", "dunder-import", "patch", "name", "module-key"];

export interface WholeReading {
  names: StringName[];
  /** Other expressions that this one turns out to be part of, or to stand for. */
  leads: Place[];
  endings: StringEnding[];
}

interface Written {
  span: Span;
  /** With its leading dots, and a dot for its colon. */
  dotted: string;
  isOpen: boolean;
}

/** Undefined unless the text is a dotted name, or starts like one and goes on at run time. */
function writtenIn({ text, code }: Composed): Written | undefined {
  const [, scheme = "", written = "", tail = ""] = WHOLE_NAME.exec(text.text) ?? [];
  if (written === "" || /\s/.test(text.text)) return undefined;
  const owner = written.includes(":") ? reachName(code.resolver, code.importer, written.replace(/:.*/, "")) : undefined;
  if (owner && ownsAsset(code.resolver, owner, text.text.slice(text.text.indexOf(":")))) return undefined;
  const at = (name: string, isOpen: boolean) => ({
    span: { start: scheme.length, end: scheme.length + name.length },
    dotted: name.replace(":", "."),
    isOpen,
  });
  if (tail !== HOLE) return at(written, tail.startsWith(".") || written.endsWith("."));
  const isModule = reachName(code.resolver, code.importer, written)?.attributes.length === 0;
  if (isModule || written.includes(":")) return at(written, false);
  // The last component is only begun, as in `"plugins.export_" + kind`.
  const begun = /^\.+\w*$/.test(written) ? written.replace(/\w*$/, "") : parentName(written);
  return begun === "" ? undefined : at(begun, true);
}

/**
 * Reads a string that is all one name, by what becomes of it. Undefined for any other string. With `asIfThere`, one
 * that goes on with what its module lacks is followed as far as if the module had that.
 */
export function readWholeName(flow: Flow<StringRole>, string: Composed, asIfThere = false): WholeReading | undefined {
  const written = writtenIn(string);
  if (!written) return undefined;
  const { code, text } = string;
  const reached = reachName(code.resolver, code.importer, written.dotted);
  const spelled = text.text.slice(written.span.start, written.span.end);
  const spelling = !reached ? "word" : asIfThere ? "member" : spellingOf(code.resolver, reached, spelled);
  const endings = flow.from(string, { isLoose: spelling !== "word" });
  const leads = endings.flatMap(({ kind, at }) => (kind === "composed" && at.prefix === "" ? at : []));
  const counted = countedName(flow, string, written, endings) ?? levelledName(string, written, endings);
  if (counted || !reached) return { names: counted ? [counted] : [], leads, endings };

  const candidate = { ...reached, file: code.file, spelling, hasColon: spelled.includes(":"), isOpen: written.isOpen };
  const isGroup = () => entryPointGroups(code.resolver.project).has(text.text);
  const neighbour = () => neighbourOf(string, reached.module);
  const isOwn = text.pieces[0]?.kind === "own-name";
  const grounds = (isOwn && keptName(endings)) || weigh(flow.meanings, { ...candidate, isGroup, neighbour }, endings);
  if (!grounds) return { names: [], leads, endings };
  const name: StringName = {
    ...string,
    ...reached,
    ...grounds,
    span: written.span,
    name: written.dotted,
    isOpen: written.isOpen,
  };
  if (spelling === "word" && name.use && endings.some((ending) => isSpecialCase(flow, ending, string.node, spelled))) {
    return { names: [{ ...name, evidence: "likely" }], leads, endings };
  }
  const hasOtherUse =
    spelling === "word" && !isOwn && !grounds.awaitsTwin && string.node.kind === "string" && endings.some(isOtherUse);
  return hasOtherUse ? withTwoUses(flow, name, leads, endings) : { names: [name], leads, endings };
}

/** The code looks out for this very word, which then is a keyword that may never come to be imported. */
function isSpecialCase(
  { meanings }: Flow<StringRole>,
  ending: StringEnding,
  literal: Expression,
  word: string,
): boolean {
  const { code } = ending.at;
  const other = ending.kind === "compared" && ending.at.shape.length === 0 ? ending.other : undefined;
  const meaning = other && meanings.of(code, other);
  const { code: home, node } = meaning?.kind === "value" ? meaning : { code, node: other };
  const listed =
    node?.kind === "dict" ? node.entries.map(({ key }) => key) : node && "items" in node ? node.items : [node];
  return listed.some((each) => each !== literal && home.constant(each) === word);
}

function isOtherUse(ending: StringEnding): boolean {
  if (ending.kind === "composed") return ending.before !== "" && !namingUse([ending]);
  return (
    ending.kind === "escaped" || ending.kind === "consumed" || isPosition(ending, "label", "distribution", "shown")
  );
}

/** `NAME = "shop"` may name a logger and a folder. Then it stays, and is spelled out where it is used as a name. */
function withTwoUses(flow: Flow<StringRole>, name: StringName, leads: Place[], endings: StringEnding[]): WholeReading {
  const uses = endings
    .filter((ending) => isPosition(ending, ...NAMING_ROLES) && ending.at.prefix === "")
    .map(({ at: { code, node } }) => ({ code, node: outermostComposition(code, node) }));
  const startsWithIt = ({ code, node }: Place) => {
    const [first] = flow.composer.textOf(code, node).pieces;
    return first?.kind === "constant" && first.home?.node === name.node;
  };
  if (uses.length > 0 && uses.every(startsWithIt)) return { names: [], leads: [...leads, ...uses], endings };
  const isTorn =
    endings.some((ending) => isPosition(ending, "distribution")) ||
    (name.role === "logger" && name.use?.node !== name.node);
  return { names: [isTorn ? { ...name, evidence: "likely" } : name], leads, endings };
}

/** `".mail"` counts from the package that is given with it, and `"mail.Sender"` from what a loader puts before it. */
function countedName(
  flow: Flow<StringRole>,
  string: Composed,
  written: Written,
  endings: StringEnding[],
): StringName | undefined {
  for (const ending of endings) {
    const { prefix, code } = ending.at;
    const full = prefix + written.dotted;
    // A lone word behind a prefix is a key as much as a name. The place that adds the prefix answers for it.
    const isCounted = prefix === "" ? full.startsWith(".") : prefix !== HOLE && written.dotted.includes(".");
    if (!isCounted || !isPosition(ending, ...IMPORTS)) continue;
    const given = full.startsWith(".") && ending.call ? argumentOf(ending.call, 1, "package") : undefined;
    const anchor = given && flow.composer.textOf(code, given);
    const name = (full.startsWith(".") ? absoluteFrom(full, anchor?.text ?? "") : full)?.replace(/\.$/, "");
    const reached: Reached | undefined = name === undefined ? undefined : reachName(code.resolver, code.importer, name);
    if (name === undefined || !reached || name.includes(HOLE)) continue;
    // A loose search may bring a whole name to a loader of short ones, where it would lead nowhere.
    const leadsOn =
      reached.module.name.length >= prefix.length || defines(code.resolver, reached.module, topName(written.dotted));
    if (!full.startsWith(".") && !leadsOn) continue;
    const use = { ...ending.at, call: ending.call };
    return {
      ...string,
      ...reached,
      evidence: "certain",
      role: ending.role,
      use,
      name,
      span: written.span,
      isOpen: written.isOpen,
      counted: { prefix, anchor },
    };
  }
  return undefined;
}

/** Given `globals()`, `__import__` may count from the importer's package: by a level, or by Python 2's default. */
function levelledName(
  string: Composed,
  { span, dotted, isOpen }: Written,
  [ending]: StringEnding[],
): StringName | undefined {
  const call =
    ending && isPosition(ending, "dunder-import") && ending.at.node === string.node ? ending.call : undefined;
  if (!call || isOpen || !argumentOf(call, 1, "globals")) return undefined;
  const { resolver, importer } = string.code;
  const stated = argumentOf(call, 4, "level");
  const level = stated ? Math.min(Number(string.code.text(stated)), 100) : resolver.strategy.needsInit ? -1 : 0;
  const name = level ? absoluteFrom(".".repeat(Math.max(level, 1)) + dotted, importer.packageName) : undefined;
  const module = name === undefined ? undefined : resolver.findModule(name);
  const grounds = { evidence: "certain", role: "dunder-import", use: { ...string, call } } as const;
  return (
    module && {
      ...string,
      ...grounds,
      module,
      attributes: [],
      name: module.name,
      span,
      isOpen,
      counted: { prefix: "", anchor: undefined, level },
    }
  );
}
