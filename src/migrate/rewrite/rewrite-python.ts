import { type Edit, spliceEdits } from "../../formats/edit.js";
import type { ResolvedImport } from "../../resolve/resolver.js";
import { baseName } from "../../scan/paths.js";
import { noteDamage } from "../hazards/damage.js";
import type { Note } from "../note.js";
import type { Context } from "./context.js";
import { rewriteComment, rewriteDocstring } from "./files/docstrings.js";
import type { Renames } from "./files/renames.js";
import { isCapturedInPython2 } from "./imports/legacy.js";
import { reachOf } from "./imports/reach.js";
import { keepAttribute } from "./imports/respell-statement.js";
import { type Expected, rewriteReferences } from "./imports/rewrite-imports.js";
import { rewriteStrings } from "./names/rewrite-strings.js";
import { PathRewriter } from "./paths/rewrite-paths.js";
import { RelevanceFilter } from "./relevance.js";
import { rewriteSetupScript } from "./rewrite-setup-script.js";
import { type RewrittenName, Unit } from "./unit.js";

export interface RewrittenPython {
  /** Undefined when nothing changes. */
  text: string | undefined;
  expected: Expected[];
  notes: Note[];
  names: RewrittenName[];
  counts: Unit["counts"];
}

/** Rewrites Python files, doing for each only the work that its bytes and imports show it may need. */
export class PythonRewriter {
  private readonly filter: RelevanceFilter;
  private readonly paths: PathRewriter;

  constructor(
    private readonly context: Context,
    private readonly renames: Renames,
  ) {
    this.filter = new RelevanceFilter(context);
    this.paths = new PathRewriter(context);
  }

  /** Undefined for a file that the migration does not concern. */
  rewrite(file: string): RewrittenPython | undefined {
    const { context } = this;
    const { before, relocation } = context.map;
    const facts = before.project.sources.get(file);
    const usesAttributes = this.filter.usesAttributes(file, facts);
    const strings = context.finder.inFile(file);
    const isMoved = relocation.moveOf(file) !== undefined;
    const isSetup = relocation.rules.length > 0 && baseName(file) === "setup.py";
    const isDamaged =
      facts.damagedLine !== undefined && context.mentions.test(facts.source.text.replaceAll("\u00a0", " "));
    const isParsed = usesAttributes || isSetup || context.codeBase.isParsed(file);
    const hasPaths = this.paths.mayMatter(file);
    const isConcerned =
      usesAttributes || isSetup || strings || hasPaths || isMoved || isDamaged || this.importsMayChange(file);
    if (!isConcerned) return undefined;

    const unit = new Unit(context, context.codeBase.codeOf(file));
    const expected = rewriteReferences(unit, usesAttributes);
    const paths = hasPaths ? this.paths.rewrite(unit, expected) : undefined;
    const isPackaging = isSetup ? rewriteSetupScript(unit, this.renames) : undefined;
    const names = strings?.names.filter(({ node }) => !isPackaging?.(node)) ?? [];
    if (strings) rewriteStrings(unit, { ...strings, names }, this.renames, paths?.settled);
    for (const docstring of strings?.docstrings ?? []) rewriteDocstring(unit, docstring, this.renames);
    for (const comment of strings?.comments ?? []) rewriteComment(unit, comment, this.renames);
    if (isDamaged || usesAttributes || strings?.names.length || unit.edits.length > 0) noteDamage(unit, isParsed);

    const { source } = facts;
    const edits = withoutRepeats(unit.edits);
    const text =
      edits.length > 0 ? spliceEdits(source.bytes.length, (start, end) => source.slice(start, end), edits) : undefined;
    context.codeBase.release(file);
    return {
      text,
      expected,
      notes: unit.notes,
      names: unit.names,
      counts: unit.counts,
    };
  }

  private importsMayChange(file: string): boolean {
    const { context } = this;
    const { before } = context.map;
    const imports = before.importsOf(file);
    const isRespelledAnyway = context.style !== "preserve" || before.strategy.name !== "explicit-relative";
    const isDemanded = context.demands.submodules.has(file) || context.demands.keptNames.has(file);
    if (isRespelledAnyway || isDemanded || imports.some((resolved) => this.mayChange(resolved))) return true;
    const names = context.targetsPython2
      ? imports.map(({ statement, name }) => statement.from?.module ?? name.name)
      : [];
    return isCapturedInPython2(context, file, names);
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
      map.isInMovedPackage(module) ||
      !map.isUnderRoot(module) ||
      (from !== undefined && map.newName(from) !== from.name)
    );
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
