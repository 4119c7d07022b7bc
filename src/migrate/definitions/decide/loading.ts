import { loadEdgesOf } from "../../../graph/load-edges.js";
import { reachableFrom } from "../../../graph/traversal.js";
import { leafName } from "../../../python/names.js";
import { type Block, leavesOf } from "../../../python/outline/blocks.js";
import { isGlobal, type Outline, outlineOf } from "../../../python/outline/outline.js";
import { ancestryOf } from "../../../resolve/module.js";
import { isInitFile } from "../../../scan/module-files.js";
import type { ModuleNames } from "../addresses.js";
import { actedOn, enrollingDecorators, firstRunBy, hasEffect } from "../effects.js";
import { definitionsByName, type Exodus, leavingBlocks } from "../exodus.js";
import type { Importers } from "../importers.js";
import type { Home } from "../new-homes.js";
import { registrationIn } from "../registrations.js";

/**
 * The destinations that the module must load, because code that went there registers itself. Each comes with the
 * block in whose place it must be loaded, unless the head of the module will do.
 */
export function destinationsToLoad(names: ModuleNames, outline: Outline, exodus: Exodus): Map<Home, Block | undefined> {
  const leaving = leavingBlocks(outline, exodus);
  const loads = new Map<Home, Block | undefined>();
  for (const [block, home] of leaving) {
    const table = registrationIn(outline, block)?.table;
    if (table === undefined ? !hasEffect(names, outline, block) : isAbstractBase(outline, table)) continue;
    const decorators = table === undefined ? enrollingDecorators(names, outline, block) : [table];
    const isCase = decorators.length > 0 && decorators.every((name) => exodus.departures.get(name)?.to === home);
    if (isCase) continue;
    const isOwn = (name: string) => definitionsByName(outline).has(name) && !exodus.departures.has(name);
    const needsModule = outline
      .usesIn(block)
      .some((use) => use.when === "load" && isGlobal(use) && isOwn(use.head.name));
    const hasForerunner = decorators.some((name) =>
      outline
        .globalUsesOf(name)
        .some((use) => use.when === "load" && use.head.start < block.start && !leaving.has(use.block)),
    );
    loads.set(home, needsModule || hasForerunner || loads.get(home) ? block : undefined);
  }
  return loads;
}

/** `Mapping.register(Bag)` matters only to those who have `Bag`. */
function isAbstractBase(outline: Outline, name: string): boolean {
  const imported = outline.variable(name)?.bindings[0]?.imported;
  return /^(?:collections|numbers|io|os|abc)\b/.test(imported?.statement.from?.module ?? imported?.name.name ?? "");
}

/** Which files must go on loading a module when they no longer need any name of it. */
export function whoMustLoad(names: ModuleNames, importers: Importers, exodus: Exodus): (file: string) => boolean {
  const { resolver } = names;
  const { from } = exodus;
  let acts: boolean | undefined;
  let isReached: boolean | undefined;
  const inits = ancestryOf(resolver.moduleAt(from.file)).flatMap(({ file }) =>
    file && isInitFile(file) ? [file] : [],
  );
  const isLoadedByPackage = () =>
    reachableFrom(inits, (file) => loadEdgesOf(resolver, file).map(({ imported }) => imported)).has(from.file);
  return (file) => {
    if (file === from.file || inits.includes(from.file)) return false;
    if (inits.includes(file)) {
      isReached ??= isReachedUnimported(names, importers, from) || actsOnOthers(names, exodus);
      return isReached;
    }
    acts ??= actsOnOthers(names, exodus) && !isLoadedByPackage();
    return acts;
  };
}

/** Whether the code that stays does something, as it loads, to what leaves or to another module. */
function actsOnOthers(names: ModuleNames, exodus: Exodus): boolean {
  const outline = outlineOf(names.resolver.project.sources.get(exodus.from.file));
  const leaving = leavingBlocks(outline, exodus);
  const reachesLeaver = new Set(
    [...exodus.departures.keys()].flatMap((name) => outline.globalUsesOf(name).map((use) => firstRunBy(outline, use))),
  );
  const isOwn = (name: string) => definitionsByName(outline).has(name) && !exodus.departures.has(name);
  const isFunction = (name: string) => outline.sitesOf(name).some(({ statement }) => statement.kind === "def");
  return outline.blocks.some((block) => {
    if (leaving.has(block) || block.kind !== "code") return false;
    // `Mapping.register(Own)` matters only to those who have `Own`.
    const isAboutOwn = outline
      .usesIn(block)
      .some((use) => isGlobal(use) && isOwn(use.head.name) && outline.after(use) !== "(");
    const isCall = leavesOf(block.statements).every(({ kind }) => kind === "expression");
    if (actedOn(block).some((name) => (!isOwn(name) && !isAboutOwn) || (isCall && isFunction(name)))) return true;
    if (reachesLeaver.has(block))
      return hasEffect(names, outline, block) || actedOn(block).some((name) => !isOwn(name));
    const mayEnrol = block.statements.length > 1;
    return mayEnrol && enrollingDecorators(names, outline, block).some((name) => !isOwn(name));
  });
}

/** As by `import pkg` and then `pkg.util.go()`, which works only while `pkg` loads `util`. */
function isReachedUnimported(names: ModuleNames, importers: Importers, { module }: Home): boolean {
  const importing = new Set(importers.of(module));
  return importers.spelling(module).some((file) => {
    const facts = names.resolver.project.sources.get(file);
    if (importing.has(file) || !facts.source.bytes.includes(`.${leafName(module)}.`)) return false;
    return outlineOf(facts).uses.some((use) => use.chain.length > 2 && names.through(file, use)?.module === module);
  });
}
