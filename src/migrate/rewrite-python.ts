import { DOT } from "../python/bytes.js";
import type { StringLiteral } from "../python/syntax.js";
import { forEachStatement } from "../python/walk.js";
import type { ResolvedImport } from "../resolve/resolver.js";
import { baseName } from "../scan/paths.js";
import type { Context } from "./context.js";
import { type Edit, spliceEdits } from "./edit.js";
import { noteFilePaths } from "./hazards/file-paths.js";
import { Mentions } from "./mentions.js";
import type { Note } from "./note.js";
import { rewriteOtherFile } from "./other-files/rewrite.js";
import { rewriteSetupPy } from "./other-files/setup-py.js";
import { rewriteCode } from "./project-renames.js";
import { keepAttribute } from "./references/imports.js";
import { isCapturedInPython2 } from "./references/legacy.js";
import { reachOf } from "./references/reach.js";
import { type Expected, rewriteReferences } from "./references/rewrite-references.js";
import { Unit } from "./references/unit.js";
import type { Renames } from "./renames.js";
import { IMPORTING_WORDS } from "./strings/known-positions.js";
import { rewriteStrings } from "./strings/rewrite-strings.js";

export interface RewrittenPython {
  /** Undefined when nothing changes. */
  text: string | undefined;
  expected: Expected[];
  notes: Note[];
  counts: Unit["counts"];
}

/** Rewrites Python files, doing for each only the work that its bytes and imports show it may need. */
export class PythonRewriter {
  private readonly droppedNames: Mentions;
  private readonly importingWords = new Mentions(IMPORTING_WORDS);

  constructor(
    private readonly context: Context,
    private readonly renames: Renames,
  ) {
    this.droppedNames = new Mentions(context.droppedNames);
  }

  /** Undefined for a file that the migration does not concern. */
  rewrite(file: string): RewrittenPython | undefined {
    const { context } = this;
    const { before, relocation } = context.map;
    const facts = before.project.sources.get(file);
    const moves = relocation.rules.length > 0;
    const hasStar = facts.imports.some(({ names }) => names[0]?.name === "*");
    const mentions =
      context.mentions.outsideImports(facts) ||
      this.droppedNames.outsideImports(facts, (offset) => hasStar || facts.source.bytes[offset - 1] === DOT);
    const isMoved = relocation.moveOf(file) !== undefined;
    const computesNames = moves && this.importingWords.outsideImports(facts);
    const isSetup = moves && baseName(file) === "setup.py";
    if (!mentions && !isMoved && !computesNames && !isSetup && !this.importsMayChange(file)) return undefined;

    const unit = new Unit(context, file, facts, before.importerOf(file));
    const expected = rewriteReferences(unit, mentions);
    const referenceEdits = unit.edits.length;
    const usesOwnName =
      isMoved && (facts.source.bytes.includes("__package__") || /__name__(?: *\+|\})/.test(facts.source.text));
    if (mentions || computesNames || usesOwnName) {
      for (const docstring of rewriteStrings(unit, mentions)) this.rewriteDocstring(unit, docstring);
    }
    if ((mentions || isMoved) && facts.source.bytes.includes("__file__")) noteFilePaths(unit);
    if (isSetup) this.rewriteSetup(unit, referenceEdits);
    if (mentions || unit.edits.length > 0) noteDamage(unit, mentions);

    const { source } = facts;
    const edits = withoutRepeats(unit.edits);
    const text =
      edits.length > 0 ? spliceEdits(source.bytes.length, (start, end) => source.slice(start, end), edits) : undefined;
    facts.releaseSyntax();
    return { text, expected, notes: unit.notes, counts: unit.counts };
  }

  private importsMayChange(file: string): boolean {
    const { context } = this;
    const { before } = context.map;
    const imports = before.importsOf(file);
    const isRespelledAnyway = context.style !== "preserve" || before.strategy.name !== "explicit-relative";
    const isDemanded = context.demands.submodules.has(file) || context.demands.keptNames.has(file);
    if (isRespelledAnyway || isDemanded || imports.some((resolved) => this.mayChange(resolved))) return true;
    return (
      context.targetsPython2 &&
      isCapturedInPython2(
        context,
        file,
        imports.map(({ statement, name }) => statement.from?.module ?? name.name),
      )
    );
  }

  private mayChange({ statement, name, target }: ResolvedImport): boolean {
    const { map } = this.context;
    const module = target.status === "found" ? target.module : "parent" in target.miss ? target.miss.parent : undefined;
    if (/^__(?:\.|$)/.test(statement.from?.module ?? name.name)) return true;
    if (module?.origin !== "project") return false;
    if (target.status === "found" && !target.isModule) keepAttribute(this.context, reachOf(module), name.name);
    const from = target.status === "found" ? target.from : undefined;
    return (
      map.newName(module) !== module.name ||
      !map.isUnderRoot(module) ||
      (from !== undefined && map.newName(from) !== from.name)
    );
  }

  /** A docstring is a small reST document, with examples that run in the module's globals. */
  private rewriteDocstring(unit: Unit, literal: StringLiteral): void {
    const { source } = unit;
    const renames: Renames = { ...this.renames, code: (code) => rewriteCode(this.context, code, unit.file, unit) };
    for (const part of literal.parts) {
      if (!this.context.mentions.some(source.bytes.subarray(part.start, part.end), () => true)) continue;
      const body = source.slice(part.start, part.end);
      const { edits, notes } = rewriteOtherFile(`${unit.file}.rst`, body, renames);
      const offsetOf = (index: number) => part.start + Buffer.byteLength(body.slice(0, index));
      for (const note of notes)
        unit.notes.push({ ...note, file: unit.file, line: source.lineOf(part.start) + note.line - 1 });
      for (const { start, end, text } of edits) {
        const breaksLiteral = text.includes(part.quote) || (part.quote.length === 1 && /[\r\n]/.test(text));
        if (this.context.strings === "none" || breaksLiteral) {
          unit.note(
            offsetOf(start),
            "unchanged-string",
            "this docstring names a moved module",
            `write ${text.trim().replace(/\s+/g, " ")}`,
          );
        } else {
          unit.edits.push({ start: offsetOf(start), end: offsetOf(end), text });
          unit.counts.strings++;
        }
      }
    }
  }

  /** What packaging knows of a string beats what is guessed of strings in general. */
  private rewriteSetup(unit: Unit, referenceEdits: number): void {
    const { edits, notes } = rewriteSetupPy(unit.file, unit.source, unit.facts.syntax, this.renames);
    const lines = new Set([...edits.map(({ start }) => unit.source.lineOf(start)), ...notes.map(({ line }) => line)]);
    const general = unit.edits.splice(referenceEdits).filter(({ start }) => !lines.has(unit.source.lineOf(start)));
    const generalNotes = unit.notes.splice(0).filter(({ line }) => !lines.has(line));
    unit.edits.push(...edits, ...general);
    unit.notes.push(...notes, ...generalNotes);
    unit.counts.strings += edits.length;
  }
}

/** A doctest's use can be found both as a use of its module's import and as embedded code; one edit stands. */
function withoutRepeats(edits: readonly Edit[]): Edit[] {
  const kept: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = kept.at(-1);
    const isRepeat = last?.start === edit.start && last.end === edit.end && last.text === edit.text;
    if (!isRepeat) kept.push(edit);
  }
  return kept;
}

function noteDamage(unit: Unit, isParsed: boolean): void {
  const { facts, context } = unit;
  const advice = "the rest of the file was rewritten; check this part by hand";
  const line = facts.damagedLine;
  if (line !== undefined)
    unit.notes.push({
      kind: "unreadable",
      file: unit.file,
      line,
      message: "a syntax error here may hide references",
      advice,
    });
  else if (isParsed && !/\.(?:pyx|pxd|pxi)$/.test(unit.file)) {
    forEachStatement(facts.syntax, (statement) => {
      if (statement.kind !== "compound" || statement.keyword !== "unparsed") return;
      const rest = unit.source.bytes.subarray(statement.start);
      if (context.mentions.some(rest, () => true))
        unit.note(statement.start, "unreadable", "a syntax error here may hide references", advice);
    });
  }
}
