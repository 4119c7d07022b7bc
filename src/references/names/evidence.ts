import type { Expression } from "../../python/parser/syntax.js";
import { dottedNameOf } from "../../python/parser/walk.js";
import { isWithin } from "../../scan/paths.js";
import type { Meanings } from "../values/meanings.js";
import { originsOf } from "../values/origins.js";
import { comparedWith, runTimeNameIn } from "./comparisons.js";
import type { Reached } from "./dotted-name.js";
import type { StringRole } from "./landmarks.js";
import { isClassName, isTestFile, type Spelling } from "./name-strength.js";
import type { Neighbour } from "./neighbours.js";
import { type Grounds, isPosition, type StringEnding } from "./string-name.js";

/** The roles that make any string a name, the most telling first. */
export const NAMING_ROLES: StringRole[] = [
  "dunder-import",
  "import",
  "patch",
  "changed-module-key",
  "module-key",
  "app-name",
  "name",
  "resource",
  "anchor",
  "pattern",
  "logger",
];

/** Words by which a library's parameter says that it takes the name of a function, or of a module. */
const TAKES_FUNCTION =
  /class|func|handler|backend|factory|load|call(?:able|back)|target|path|view|middleware|plugin|hook|processor|enqueue|job|import|patch|app|entry/i;
const TAKES_MODULE = /module|plugin|import|load|include|extension|package|backend|urlconf|engine/i;
const INTRODUCES_MODULE = /(?:(?:^|[\s;])(?:import|from)|\s-m) $/;

export interface Candidate extends Reached {
  file: string;
  spelling: Spelling;
  hasColon: boolean;
  /** It ends in a dot. */
  isOpen: boolean;
  /** Whether the project declares entry points under this name. */
  isGroup(): boolean;
  neighbour(): Neighbour | undefined;
}

/** The first known position that makes a string a name, if it comes there with nothing put before it. */
export function namingUse(endings: readonly StringEnding[]): Grounds | undefined {
  const whole = endings.filter(({ at }) => at.prefix === "");
  for (const role of NAMING_ROLES) {
    const ending = whole.find((each) => isPosition(each, role));
    if (ending?.kind === "position") return { evidence: "certain", role, use: { ...ending.at, call: ending.call } };
  }
  const isInCode = whole.some((ending) => ending.kind === "composed" && INTRODUCES_MODULE.test(ending.before));
  return isInCode ? { evidence: "certain", role: "name" } : undefined;
}

/** What is built on a module's own name must not change with it, where it names the project to the outside. */
export function keptName(endings: readonly StringEnding[]): Grounds | undefined {
  const isKept = endings.some((ending) => isPosition(ending, "distribution"));
  return isKept ? { evidence: "certain", role: "distribution" } : undefined;
}

/** A comparison with a name that Python supplies. */
export function namingComparison(meanings: Meanings, endings: readonly StringEnding[]): Grounds | undefined {
  for (const ending of endings) {
    const other = ending.at.prefix === "" && comparedWith(ending);
    const role = other && runTimeNameIn(meanings, ending.at.code, other);
    if (role) return { evidence: "certain", role };
  }
  return undefined;
}

/** Weighs what becomes of a string that is all a name. Undefined for a look-alike. */
export function weigh(meanings: Meanings, candidate: Candidate, endings: readonly StringEnding[]): Grounds | undefined {
  const { spelling, file, module } = candidate;
  const leadsNowhere = spelling === "word" && candidate.attributes.length > 0 && !isClassName(candidate.attributes[0]);
  const known = namingUse(endings) ?? (leadsNowhere ? undefined : namingComparison(meanings, endings));
  // A setting is often called after the module that reads it, so for a module's name a hint yields to a key that stays.
  const isHint =
    spelling === "module" && !namingUse(endings.filter(({ at }) => !at.isAlike)) && known?.role !== "compared";
  const unlessEchoed = isHint ? "whole" : undefined;
  if (known) return { ...known, unlessEchoed };
  const isBare = candidate.attributes.length === 0 && !candidate.isOpen && !endings.some(isLabel);
  const neighbour = isBare ? candidate.neighbour() : undefined;
  if (neighbour === "member") return { evidence: "certain", role: "name" };
  if (spelling === "word") return endings.some(isLabel) ? undefined : awaitingTwin(file, endings);
  if (spelling === "module" && candidate.isGroup()) return undefined;
  const has = (...roles: StringRole[]) => endings.some((ending) => isPosition(ending, ...roles));
  if (has("nested") && spelling !== "open") return { evidence: "certain", role: "nested" };
  // A loose search finds a label for nearly anything in the end. Only one that comes before any other use settles it.
  const label = endings.findIndex(isLabel);
  const other = endings.findIndex(
    (ending) => ending.kind === "escaped" || ending.kind === "lost" || isPosition(ending, "setting"),
  );
  if (label >= 0 && (other < 0 || label <= other)) return undefined;
  if (neighbour === "options") return { evidence: "certain", role: "name" };
  const isShown = endings.length > 0 && endings.every((ending) => isPosition(ending, "shown"));
  // Nothing else is spelled `package.module:name`.
  const isEntryPoint = spelling === "member" && candidate.hasColon && !isShown;
  // Groups of entry points and keys of settings are short, or called after a package.
  const isDeep = spelling === "module" && module.kind === "module" && module.parent?.parent !== undefined && !isShown;
  if (isEntryPoint || isDeep || isForLibrary(candidate, endings))
    return { evidence: "certain", role: "name", unlessEchoed };
  const isCompared = endings.some((ending) => comparedWith(ending) !== false);
  // `value.startswith("shop.contrib.")`
  if (isCompared && candidate.isOpen && spelling === "module")
    return { evidence: "certain", role: "compared", unlessEchoed: "whole" };
  // A class may be made at run time, and then no statement defines it.
  const isTelling = spelling === "member" || isClassName(candidate.attributes[0]);
  // What a test expects, and no string of the project says, can only come from the name at run time.
  if (
    isTestFile(file)
      ? isTelling || spelling === "module" || (spelling === "open" && module.kind !== "module")
      : isTelling && isCompared && isClassName(candidate.attributes[0])
  ) {
    return { evidence: "certain", role: "compared", unlessEchoed: endings.some(isPartTest) ? "part" : "whole" };
  }
  const isOnlyKey =
    isCompared && endings.every((ending) => comparedWith(ending) !== false || isPosition(ending, "shown"));
  // A package may seek its own functions by their full names, in code that it reads.
  const isOwnOffer = spelling === "short" && module.portions.some((folder) => isWithin(file, folder));
  if (isOnlyKey && spelling !== "module" && !isOwnOffer) return undefined;
  const isPassedOn = spelling !== "short" && (isCompared || other >= 0);
  return { evidence: "likely", role: "name", isPassedOn };
}

/** A word that is compared, or stands in a test, is a name if it has a twin. That is known once all strings are. */
function awaitingTwin(file: string, endings: readonly StringEnding[]): Grounds | undefined {
  if (!isTestFile(file) && endings.every((ending) => comparedWith(ending) === false)) return undefined;
  const other = endings.map(comparedWith).find(Boolean);
  const field = other && other.kind === "attribute" ? other.attribute.name : undefined;
  return { evidence: "likely", role: "compared", awaitsTwin: { field } };
}

/** The exact path of a class, given to a library that cannot be read, is there to be imported. */
function isForLibrary({ spelling, attributes, hasColon }: Candidate, endings: readonly StringEnding[]): boolean {
  const isClass = isClassName(attributes[0]);
  return endings.some((ending) => {
    if (ending.at.prefix !== "" || (spelling === "module" && ending.at.shape.some((step) => step.in === "key")))
      return false;
    if (ending.kind === "escaped" && /patch|mock/i.test(ending.names)) return true;
    if (spelling === "open") return false;
    if (isPosition(ending, "command")) return hasColon;
    if (isPosition(ending, "setting")) return spelling === "member" || (spelling === "short" && (isClass || hasColon));
    if (ending.kind === "lost") return spelling === "member" && (isClass || hasColon);
    if (ending.kind !== "escaped") return false;
    if (spelling === "module") return TAKES_MODULE.test(ending.names);
    const isHinted = TAKES_FUNCTION.test(ending.names);
    return spelling === "member" ? isClass || hasColon || isHinted : isHinted && (isClass || hasColon);
  });
}

function isLabel(ending: StringEnding): boolean {
  const isPlain = ending.at.shape.every((step) => step.in === "item");
  return (isPlain && isPosition(ending, "label", "distribution", "type")) || looksUpGroup(ending);
}

/** `entry_points()["shop.senders"]` */
function looksUpGroup(ending: StringEnding): boolean {
  const other = comparedWith(ending);
  const { code } = ending.at;
  return (
    Boolean(other) &&
    originsOf(code, other as Expression).some((node) => /(?:entry_points|\.group)$/.test(dottedNameOf(node) ?? ""))
  );
}

function isPartTest(ending: StringEnding): boolean {
  if (ending.kind !== "compared") return isPosition(ending, "expected");
  const { code, node } = ending.at;
  const test = code.parentOf(node);
  return test?.kind !== "operation" || code.termsOf(test).operators.some((operator) => operator.endsWith("in"));
}
