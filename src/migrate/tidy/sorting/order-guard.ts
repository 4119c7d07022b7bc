import { runsAtLoad } from "../../../python/lexer/import-context.js";
import type { ImportedName } from "../../../python/lexer/import-statement.js";
import { topName } from "../../../python/names.js";
import { EVERY_BRANCH, LoadSteps, NOTHING_OPTIONAL, type World } from "../../../resolve/load-steps.js";
import { ancestryOf, sourceFileOf } from "../../../resolve/module.js";
import type { ResolvedImport, Resolver } from "../../../resolve/resolver.js";
import { EffectReader } from "../../loading/load-effects.js";
import { LoadOrder } from "../../loading/load-order.js";
import type { Member } from "./entries.js";
import type { Block } from "./import-blocks.js";

/** An optional import that comes first can hide a cycle which fails without it. */
export const WORLDS = [EVERY_BRANCH, NOTHING_OPTIONAL];

/** Tells whether sorting a block could change what the program does. */
export class OrderGuard {
  /** Files whose new order enters a cycle another way. Only a rehearsal of the result can clear them. */
  readonly doubtful = new Set<string>();
  readonly reordered = new Set<string>();
  private readonly pinned = new Set<string>();
  private readonly steps: LoadSteps;
  private readonly effects: EffectReader;

  constructor(private readonly resolver: Resolver) {
    this.steps = new LoadSteps(resolver);
    this.effects = new EffectReader(resolver);
  }

  /** From now on the file keeps its order. */
  pin(file: string): void {
    this.doubtful.delete(file);
    this.reordered.delete(file);
    this.pinned.add(file);
  }

  allows(file: string, block: Block, order: readonly Member[]): boolean {
    const written = block.entries.flatMap(({ members }) => members.map((member) => member.written));
    const wanted = order.map((member) => member.written);
    if (wanted.every((name, index) => name === written[index])) return true;
    if (this.pinned.has(file)) return false;
    const byName = new Map(this.resolver.importsOf(file).map((each) => [each.name, each]));
    const resolved = (names: readonly ImportedName[]) => names.flatMap((name) => byName.get(name) ?? []);
    const [was, is] = [resolved(written), resolved(wanted)];
    const { context } = block.entries[0].statement;
    // The imports before one that fails have run, and those after it have not.
    if (context.guarded && this.passesOutsider(was, is)) return false;
    const isHarmless = !this.rebinds(was, is) && (context.typeChecking || !this.loadsDiffer(file, block, was, is));
    if (isHarmless && runsAtLoad(context)) this.reordered.add(file);
    return isHarmless;
  }

  /** Whether an import from outside the project changes its place. */
  private passesOutsider(was: readonly ResolvedImport[], is: readonly ResolvedImport[]): boolean {
    const isOwn = ({ target }: ResolvedImport) => target.status === "found" && target.module.origin === "project";
    return was.some((each, index) => !isOwn(each) && is[index] !== each);
  }

  /** Of two imports that bind one name, the later wins. */
  private rebinds(was: readonly ResolvedImport[], is: readonly ResolvedImport[]): boolean {
    const winners = (imports: readonly ResolvedImport[]) => new Map(imports.flatMap((each) => this.bindingsOf(each)));
    const before = winners(was);
    return [...winners(is)].some(([name, value]) => before.get(name) !== value);
  }

  private bindingsOf({ statement, name, target }: ResolvedImport): [name: string, value: string][] {
    const module = target.status === "found" ? target.module : undefined;
    if (!statement.from) return [name.alias ? [name.alias, name.name] : [topName(name.name), topName(name.name)]];
    const home = module?.name ?? statement.from.module;
    if (name.name !== "*") return [[name.alias ?? name.name, `${home}:${name.name}`]];
    const file = module?.origin === "project" ? sourceFileOf(module) : undefined;
    if (!file) return [];
    const { all, bindings } = this.resolver.project.sources.get(file).topLevel;
    const isOwn = (each: string) => bindings.get(each)?.some(({ kind }) => kind === "definition");
    const names = all ? [...all.names.keys()] : [...bindings.keys()].filter((each) => !each.startsWith("_"));
    return names.filter(isOwn).map((each) => [each, `${home}:${each}`]);
  }

  private loadsDiffer(file: string, block: Block, was: ResolvedImport[], is: ResolvedImport[]): boolean {
    return WORLDS.some((world) => this.loadsDifferIn(world, file, block, was, is));
  }

  private loadsDifferIn(
    world: World,
    file: string,
    block: Block,
    was: ResolvedImport[],
    is: ResolvedImport[],
  ): boolean {
    const { statement } = block.entries[0];
    const start = new LoadOrder(this.steps, world).load(
      ancestryOf(this.resolver.moduleAt(file)),
      (step) => runsAtLoad(statement.context) && step.file === file && step.statement.start >= statement.start,
    );
    const [before, after] = [was, is].map((imports) =>
      start.fork().load(imports.flatMap((each) => this.steps.modulesAskedFor(each, file))),
    ) as [LoadOrder, LoadOrder];
    const isRisky = (entry: string) => !before.reentries.has(entry) || entry.endsWith(` ${file}`);
    if ([...after.reentries].some(isRisky)) this.doubtful.add(file);
    const setsUpProcess = (each: string) => this.effects.of(each).effects.some(({ kind }) => kind === "process");
    if (this.passesOutsider(was, is) && before.finished.some(setsUpProcess)) return true;
    return this.swapsMatter(before.finished, after.finished);
  }

  private swapsMatter(before: readonly string[], after: readonly string[]): boolean {
    const places = new Map(after.map((file, index) => [file, index]));
    const first = before.findIndex((file, index) => after[index] !== file);
    const last = before.findLastIndex((file, index) => after[index] !== file);
    const shifted = first < 0 ? [] : before.slice(first, last + 1);
    const isSwapped = (one: number, other: number) =>
      one < other !== (places.get(shifted[one] as string) ?? 0) < (places.get(shifted[other] as string) ?? 0);
    return shifted.some(
      (file, one) =>
        this.effects.of(file).effects.length > 0 &&
        shifted.some((peer, other) => one !== other && isSwapped(one, other) && this.effects.interfere(file, peer)),
    );
  }
}
