import type { Edit } from "../../../formats/edit.js";
import type { NoteKind } from "../../note.js";
import type { Context } from "../context.js";
import type { Expected } from "../imports/rewrite-imports.js";
import type { Unit } from "../unit.js";
import { isImportOfOs } from "./os-path.js";
import { describeSite, noteOtherEffects } from "./path-notes.js";
import { PathRelevance } from "./path-relevance.js";
import { type Repair, repairsOf } from "./path-repairs.js";
import { sitesInUse } from "./sites-in-use.js";

export interface RewrittenPaths {
  /** Where the string literals start that are paths, and so name no module. */
  settled: ReadonlySet<number>;
}

/** Keeps the paths in Python files leading to what they led to. One serves a whole migration. */
export class PathRewriter {
  private readonly relevance: PathRelevance;

  constructor(context: Context) {
    this.relevance = new PathRelevance(context);
  }

  /** From the bytes alone. It may say yes in vain. */
  mayMatter(file: string): boolean {
    return this.relevance.test(file);
  }

  /** `imports` is what the proof expects of the file. It gains an entry if `os` must be imported. */
  rewrite(unit: Unit, imports: Expected[]): RewrittenPaths {
    const settled = new Set<number>();
    for (const repair of repairsOf(unit, sitesInUse(unit.context, unit.file))) {
      const { site, edits } = repair;
      if (edits?.length !== 0) carryOut(unit, repair);
      noteOtherEffects(unit, site);
      for (const { literal } of site.isInText ? [] : site.value.tail) if (literal !== undefined) settled.add(literal);
      const name = site.value.anchor?.resource?.argument;
      if (name && edits?.some(({ start }) => start === name.start)) settled.add(name.start);
    }
    const added = unit.edits.find(isImportOfOs);
    if (added) {
      const earlier = unit.facts.imports.filter(({ start }) => start < added.start).flatMap(({ names }) => names);
      imports.splice(earlier.length, 0, { line: unit.source.lineOf(added.start), expects: { kind: "new" } });
    }
    return { settled };
  }
}

function carryOut(unit: Unit, { site, wanted, reached, edits }: Repair): void {
  const { decisions } = unit.context;
  const { line, code } = describeSite(unit.source, site);
  // A path from an anchor is code, so `--strings` has no say in it.
  const isCode = site.value.anchor !== undefined && !decisions.isRejected(unit.file, line);
  const verdict = isCode ? "rewrite" : decisions.verdictOn(unit.file, line, site.evidence);
  if (verdict === "leave" || (verdict === "rewrite" && edits && add(unit, edits))) return;
  const note = (kind: NoteKind, message: string, advice: string) =>
    unit.notes.push({ kind, file: unit.file, line, message, advice });
  if (site.evidence === "likely")
    note("path-mention", `${code} may be the path of ${site.target}`, `it becomes ${wanted}`);
  else note("file-path", `${code} now leads to ${reached || "."}`, `make it lead to ${wanted || "the project folder"}`);
}

/** Paths that share a literal or an import ask for the same edit. False if another edit is in the way. */
function add(unit: Unit, edits: readonly Edit[]): boolean {
  const isBracket = ({ text }: Edit) => text.endsWith("(") || text.startsWith(")");
  const isMade = (edit: Edit, made: readonly Edit[]) =>
    !isBracket(edit) &&
    made.some(({ start, end, text }) => start === edit.start && end === edit.end && text === edit.text);
  const fresh = edits.filter((edit, index) => !isMade(edit, unit.edits) && !isMade(edit, edits.slice(0, index)));
  if (fresh.some((edit) => unit.edits.some(({ start, end }) => edit.start < end && start < edit.end))) return false;
  unit.edits.push(...fresh);
  unit.counts.strings++;
  return true;
}
