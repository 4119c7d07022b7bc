import { loadEdgesOf } from "../../graph/load-edges.js";
import { reachableFrom, stronglyConnected } from "../../graph/traversal.js";
import { isWithinName, leafName, topName } from "../../python/names.js";
import type { Inventory } from "../../references/inventory.js";
import { StringFinder } from "../../references/names/string-finder.js";
import { CodeBase } from "../../references/values/code-base.js";
import { WordSearch } from "../../references/word-search.js";
import { ancestryOf, type Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { parentPath } from "../../scan/paths.js";
import type { StringMode, Style } from "../../scan/settings.js";
import type { Followed, MigrationOptions } from "../migration.js";
import type { ModuleMap } from "../moves/module-map.js";
import { Decisions } from "./decisions.js";

/** What one file needs another to go on providing. A file that gets a new demand is rewritten again. */
export class Demands {
  /** By file: names bound by `import a.b` that are reached from outside, so `a` must stay bound. */
  readonly keptNames = new Map<string, Set<string>>();
  /** By `__init__` file: submodules that leave, and whose names it must now bind itself. */
  readonly submodules = new Map<string, Set<Module>>();
  readonly pending = new Set<string>();

  keepName(file: string, name: string): void {
    this.add(this.keptNames, file, name);
  }

  bindSubmodule(initFile: string, child: Module): void {
    this.add(this.submodules, initFile, child);
  }

  private add<Item>(demands: Map<string, Set<Item>>, file: string, item: Item): void {
    const items = demands.get(file) ?? new Set();
    if (!items.has(item)) this.pending.add(file);
    demands.set(file, items.add(item));
  }
}

/** Which files load which, before the migration. Worked out only as far as it is asked for. */
export class Loading {
  private readonly reached = new Map<string, Set<string>>();
  private cycles: Map<string, number> | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly files: readonly string[],
  ) {}

  private readonly next = (file: string) => loadEdgesOf(this.resolver, file).map(({ imported }) => imported);

  loads(importer: string, imported: string): boolean {
    const reached = this.reached.get(importer) ?? reachableFrom([importer], this.next);
    this.reached.set(importer, reached);
    return reached.has(imported);
  }

  inOneCycle(one: string, other: string): boolean {
    this.cycles ??= new Map(
      stronglyConnected(this.files, this.next).flatMap((files, index) => files.map((file) => [file, index])),
    );
    return this.cycles.has(one) && this.cycles.get(one) === this.cycles.get(other);
  }
}

/** What every rewriter of Python shares during one migration. */
export interface Context {
  map: ModuleMap;
  style: Style;
  strings: StringMode;
  decisions: Decisions;
  followed: Followed | undefined;
  codeBase: CodeBase;
  finder: StringFinder;
  /** The result must mean the same on Python 2.7. */
  targetsPython2: boolean;
  /** The last components of the moved names: a reference that must change spells one of them. */
  words: ReadonlySet<string>;
  mentions: WordSearch;
  /** Top-level names that some module stops binding, because its `import a.b` changes. */
  droppedNames: ReadonlySet<string>;
  /** The packages, other than top-level ones, that are around a module which moves. */
  vacated: ReadonlySet<Module>;
  /** The submodules that leave, and that the `__getattr__` of their old package goes on supplying. */
  servedLazily: Set<Module>;
  demands: Demands;
  loading: Loading;
  /** The files with `from ... import *` of this one. */
  starImportersOf(file: string): readonly string[];
}

/** A caller with more places to decide passes its own `decisions`, and checks that all were used. */
export type SharedOptions = MigrationOptions & { decisions?: Decisions };

export function createContext(
  map: ModuleMap,
  { python: files, untouchable }: Inventory,
  options: SharedOptions,
  followed: Followed | undefined,
): Context {
  const { before, relocation } = map;
  const { settings } = before.project;
  const style = options.style ?? settings.values.style ?? "preserve";
  const strings = options.strings ?? settings.values.strings ?? "known";
  const words = new Set(relocation.rules.map(({ from }) => leafName(from)));
  const droppedNames = new Set<string>();
  const starImporters = new Map<string, string[]>();
  for (const file of files) {
    const importer = before.importerOf(file);
    for (const { statement, name, target } of before.importsOf(file)) {
      if (target.status !== "found" || target.module.origin !== "project") continue;
      const { module } = target;
      if (name.name === "*" && module.file)
        starImporters.set(module.file, [...(starImporters.get(module.file) ?? []), file]);
      if (statement.from || name.alias || !name.name.includes(".") || statement.context.scope === "function") continue;
      const head = topName(before.bindsOf(importer, statement, name));
      const isRenamed = map.newName(module) !== name.name || map.isInMovedPackage(module);
      if (style === "relative" || isRenamed) droppedNames.add(head);
    }
  }
  const names = relocation.rules.flatMap(({ from, to }) => `${from}.${to}`.split("."));
  const codeBase = new CodeBase(before, [...files, ...untouchable], names);
  return {
    style,
    strings,
    followed,
    decisions: options.decisions ?? new Decisions(options, strings),
    targetsPython2: before.standard.isPython2,
    map,
    codeBase,
    finder: finderFor(map, codeBase, words),
    words,
    mentions: new WordSearch(words),
    droppedNames,
    vacated: new Set(relocation.rules.flatMap(({ module }) => ancestryOf(module).slice(1, -1))),
    servedLazily: new Set(),
    demands: new Demands(),
    loading: new Loading(before, files),
    starImportersOf: (file) => [...reachableFrom([file], (imported) => starImporters.get(imported) ?? [])].slice(1),
  };
}

/** Looks for the strings that the moves may make stale, and no others. */
function finderFor({ before, relocation }: ModuleMap, codeBase: CodeBase, words: ReadonlySet<string>): StringFinder {
  const around = relocation.rules.flatMap(({ module, to }) =>
    ancestryOf(module).filter(
      (outer) => outer === module.parent || (outer !== module && !isWithinName(to, outer.name)),
    ),
  );
  const folders = new Set(around.flatMap(({ portions }) => portions));
  return new StringFinder(codeBase, {
    words,
    packages: around.map(({ name }) => leafName(name)),
    ownNamesIn: (file) => relocation.moveOf(file) !== undefined || folders.has(parentPath(file)),
    importingCalls: relocation.rules.length > 0 || before.strategy.needsInit,
  });
}
