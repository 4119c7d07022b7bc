import type { Edit } from "../../../formats/edit.js";
import type { Block } from "../../../python/outline/blocks.js";
import { isGlobal, type TimedUse } from "../../../python/outline/outline.js";
import { groups } from "../../note.js";
import { importInExamples } from "../cycles/defer.js";
import { importText, type Wanted, wantedLike, wantedName, withLocal } from "../imports/wanted.js";
import type { Home } from "../new-homes.js";
import { copyImports, provideUnbound } from "./copy-imports.js";
import { checkImportable, checkPrepared } from "./importable.js";
import type { Need, Parting } from "./parting.js";

/** The edits and imports by which each name in some blocks goes on reaching what it did. */
export function provideFor(parting: Parting, blocks: readonly Block[], homeOf: (block: Block) => Home): Edit[] {
  const uses = blocks.flatMap((block) => parting.outline.usesIn(block).filter(isGlobal));
  const needs = groups(uses, ({ head, block }) => `${homeOf(block).file} ${head.name}`).map(
    (group): Need => ({ name: group[0].head.name, home: homeOf(group[0].block), uses: group }),
  );
  // Built-in names come first, so that no import takes one.
  const isBound = ({ name }: Need) => Number(parting.outline.variable(name) !== undefined);
  return needs.sort((a, b) => isBound(a) - isBound(b)).flatMap((need) => provide(parting, need));
}

function provide(parting: Parting, need: Need): Edit[] {
  const { outline, plan, from } = parting;
  const { name, home, uses } = need;
  const owner = parting.ownerOf(name);
  if (owner.home === home) return parting.renaming(uses, owner.name);
  const isDeparture = plan.exodus.departures.has(name);
  if (uses.every(({ when }) => when === "doctest")) return provideInDoctests(parting, need);
  if (plan.lookups.shared.has(name))
    return parting.renaming(uses, `${parting.moduleIn(need, owner.home)}.${owner.name}`);
  if (!outline.variable(name) && !isDeparture && outline.sitesOf(name).length === 0)
    return provideUnbound(parting, need);
  const blocks = outline.blocksBinding(name);
  const isImported =
    !isDeparture && blocks.length > 0 && blocks.every(({ kind }) => kind === "import" || kind === "guard");
  if (isImported && home !== from) checkPrepared(parting, need);
  const copied = isImported && copyImports(parting, need, blocks, provideFor);
  if (copied) return copied;
  // A loop's own variable.
  if (!isDeparture && uses.every(({ block, when }) => when === "load" && blocks.includes(block))) return [];
  checkImportable(parting, need, owner.home);
  if (owner.home === from) plan.lookups.kept.add(name);
  const wanted = wantedName({ module: owner.home.module, name: owner.name }, parting.mannerIn(home));
  const isKept = home === from && plan.lookups.kept.has(name);
  const isTyped =
    outline.facts.topLevel.bindings.get(name)?.every(({ typesOnly }) => typesOnly) && !from.file.endsWith(".pyi");
  const namespace = parting.namespaceOf(home);
  const typesTest = () =>
    namespace.bind(wantedName({ module: "typing", name: "TYPE_CHECKING" }, { dots: 0, omits: "" }), []);
  return parting.renaming(
    uses,
    namespace.bind(isKept ? withLocal(wanted, name) : wanted, uses, isTyped ? typesTest : undefined),
  );
}

/** An example can import what only it needs. */
function provideInDoctests(parting: Parting, { name, home, uses }: Need): Edit[] {
  const { outline, names, from } = parting;
  const { source } = outline;
  const owner = parting.ownerOf(name);
  const imported = outline.importsBehind(uses[0] as TimedUse).slice(0, 1);
  const isKnown = outline.variable(name) ?? names.resolver.members.throughStars(from.file, name).kind !== "missing";
  if (!isKnown) return [];
  const manner = { dots: 0, omits: parting.plan.omits };
  const [wanted = withLocal(wantedName({ module: owner.home.module, name: owner.name }, manner), name)]: Wanted[] =
    outline.sitesOf(name).length > 0 ? [] : imported.map((each) => ({ ...wantedLike(names, from.file, each), manner }));
  return importInExamples(source, uses, importText(names.resolver, home.file, [wanted]));
}
