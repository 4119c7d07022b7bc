import { refusal } from "../../../errors.js";
import type { Edit } from "../../../formats/edit.js";
import { stronglyConnected } from "../../../graph/traversal.js";
import type { Block } from "../../../python/outline/blocks.js";
import { holds } from "../../../python/outline/outline.js";
import type { Style } from "../../../scan/settings.js";
import { ModuleNames } from "../addresses.js";
import { destinationsToLoad } from "../decide/loading.js";
import { addImports } from "../imports/add-imports.js";
import { importsIn, removeImports } from "../imports/remove-imports.js";
import { ABSOLUTE, importText, itemText, UNUSED, wantedModule, wantedName, withLocal } from "../imports/wanted.js";
import { cutLines, gapAround, insertion } from "../line-edits.js";
import type { Home } from "../new-homes.js";
import type { Revision, Splice } from "../revision.js";
import { respellRelative } from "./copy-imports.js";
import { Namespace } from "./namespace.js";
import { Parting, type Plan } from "./parting.js";
import { type Consignment, paste, placeFor } from "./paste.js";
import { provideFor } from "./provide.js";
import { addPublicNames, editPublicNames, publicNamesLike } from "./public-names.js";
import { redirectBindings } from "./rebinding.js";

/** In Python 2, these change what code means. */
const BINDING_FUTURES = ["division", "unicode_literals", "print_function"];

/** Carries the definitions over, and gives each module the imports that its code then needs. */
export function transplant(revision: Revision, plans: readonly Plan[], style: Style | undefined): void {
  const names = new ModuleNames(revision.resolver);
  const namespaces = new Map<Home, Namespace>();
  const namespaceOf = (home: Home): Namespace => {
    const own = partings.find(({ from }) => from === home);
    const leaving = [...(own?.leaving.keys() ?? [])].flatMap((block) => own?.outline.namesBoundBy(block) ?? []);
    const vacated = new Set([...leaving, ...(own?.plan.exodus.departures.keys() ?? [])]);
    const namespace =
      namespaces.get(home) ?? new Namespace(names, home, revision.outline(home.file), arrivalsIn(plans, home), vacated);
    namespaces.set(home, namespace);
    return namespace;
  };
  const partings: Parting[] = plans.map(
    (plan) => new Parting(revision, names, plan, (home) => namespaces.get(home) ?? namespaceOf(home), style),
  );
  const edits = new Map(inLoadOrder(partings).map((parting) => [parting, editsOf(parting)]));
  const homes = new Set(partings.flatMap(({ from, leaving }) => [from, ...leaving.values()]));
  revision.edit([...homes].map((home) => [home.file, splicesOf(revision, home, edits)]));
  revision.edit(
    [...namespaces.values()].map((namespace) => [namespace.home.file, withoutSuperseded(revision, namespace)]),
  );
  revision.edit(
    [...homes].map((home) => [home.file, addPublicNames(revision.outline(home.file), listedIn(partings, home))]),
  );
  revision.edit(
    [...namespaces.values()].map(({ home, additions }) => [
      home.file,
      addImports(revision.resolver, revision.outline(home.file), additions),
    ]),
  );
}

function withoutSuperseded(revision: Revision, { home, superseded }: Namespace): Edit[] {
  if (superseded.size === 0) return [];
  const texts = new Set([...superseded].map(itemText));
  const outline = revision.outline(home.file);
  const typed = importsIn(outline).filter(
    ({ statement, name }) => statement.context.typeChecking && texts.has(itemText(name)),
  );
  return removeImports(outline, new Set(typed.map(({ name }) => name)));
}

/** The names that arrive with an entry in `__all__`. */
function listedIn(partings: readonly Parting[], home: Home): string[] {
  return partings.flatMap(({ plan, outline: { facts }, from }) =>
    [...plan.exodus.departures].flatMap(([name, { to, newName }]) =>
      to === home && to !== from && facts.publicNames?.names.has(name) ? [newName] : [],
    ),
  );
}

function arrivalsIn(plans: readonly Plan[], home: Home): string[] {
  return plans.flatMap(({ exodus }) =>
    [...exodus.departures.values()].flatMap(({ to, newName }) => (to === home ? [newName] : [])),
  );
}

/** Code from a module that another imports must stand above that one's. */
function inLoadOrder(partings: readonly Parting[]): Parting[] {
  const needs = ({ outline, names, from }: Parting) => {
    const imported = new Set(outline.facts.imports.flatMap(({ names: items }) => items.map(({ name }) => name)));
    const dotted = new Set(
      outline.uses.flatMap((use) =>
        use.chain.length > 1 && use.when === "load" ? use.chain.map(({ name }) => name) : [],
      ),
    );
    return partings.filter(
      (other) =>
        other.names === names &&
        other.from !== from &&
        [...other.plan.exodus.departures.values()].some(({ newName }) => imported.has(newName) || dotted.has(newName)),
    );
  };
  return partings.length < 2 ? [...partings] : stronglyConnected(partings, needs).flat();
}

function editsOf(parting: Parting): Edit[] {
  const { outline, leaving } = parting;
  for (const home of new Set(leaving.values())) copyFutures(parting, home);
  const edits = [
    ...provideFor(parting, outline.blocks, (block) => parting.homeOf(block)),
    ...redirectBindings(parting),
    ...[...leaving].flatMap(([block, home]) => respellRelative(parting, block, home)),
  ];
  return [...edits, ...keepOldNames(parting)];
}

function copyFutures(parting: Parting, home: Home): void {
  const { outline, leaving, names, from } = parting;
  const { outline: target, additions } = parting.namespaceOf(home);
  const hasCode = target.blocks.some(({ kind }) => kind === "code");
  const differing = BINDING_FUTURES.find((flag) => outline.futures.includes(flag) !== target.futures.includes(flag));
  if (differing && hasCode && names.resolver.standard.isPython2) {
    const [has, lacks] = outline.futures.includes(differing) ? [from, home] : [home, from];
    throw refusal(
      `${has.file}:1 imports ${differing} from __future__ and ${lacks.file} does not, so code means something else in each`,
      "Give both the same flags first.",
    );
  }
  const isAnnotated = [...leaving].some(
    ([block, to]) => to === home && outline.usesIn(block).some(({ when }) => when === "type"),
  );
  const flags = outline.facts.imports.flatMap(({ from, names }) => (from?.module === "__future__" ? names : []));
  for (const { name, alias } of flags) {
    const matters = !hasCode || (name === "annotations" && isAnnotated);
    if (matters && !target.futures.includes(name))
      additions.top.push({ ...wantedName({ module: "__future__", name }, ABSOLUTE), alias });
  }
}

/** The module goes on binding the names that something may ask it for. */
function keepOldNames(parting: Parting): Edit[] {
  const { plan, from, outline } = parting;
  return [...plan.exodus.departures].flatMap(([name, { to, newName }]) => {
    if (!plan.lookups.kept.has(name)) return [];
    if (to === from) return [insertion(outline.blocksBinding(name).at(-1)?.end ?? 0, `\n\n${name} = ${newName}\n`)];
    parting
      .namespaceOf(from)
      .bind(withLocal(wantedName({ module: to.module, name: newName }, parting.mannerIn(from)), name), []);
    return [];
  });
}

/** A destination whose code registers itself is loaded by the old module. Returns the blocks that give way to an import. */
function loadDestinations(parting: Parting): Map<Block, string> {
  const { names, outline, plan, from } = parting;
  const inPlace = new Map<Block, string>();
  const namespace = parting.namespaceOf(from);
  for (const [home, block] of from.file.endsWith(".pyi") ? [] : destinationsToLoad(names, outline, plan.exodus)) {
    const imported = block ? undefined : namespace.additions.top.find((wanted) => wanted.from === home.module);
    if (imported) {
      plan.lookups.kept.add(imported.alias ?? imported.name);
      continue;
    }
    const count = namespace.additions.top.length;
    plan.lookups.kept.add(
      namespace.bind({ ...wantedModule(home.module, parting.mannerIn(from)), comment: UNUSED }, []),
    );
    const [wanted] = block ? namespace.additions.top.splice(count) : [];
    if (block && wanted)
      inPlace.set(block, importText(names.resolver, from.file, [{ ...wanted, comment: "  # noqa: E402, F401" }]));
  }
  return inPlace;
}

function splicesOf(revision: Revision, home: Home, edits: ReadonlyMap<Parting, Edit[]>): Splice[] {
  const own = [...edits.keys()].find(({ from }) => from === home);
  const taken = own ? takeOut(own, edits.get(own) ?? []) : [];
  const givers = [...edits.keys()].filter(({ leaving }) => [...leaving.values()].includes(home));
  if (givers.length === 0) return taken;
  const consignments = givers.map((parting): Consignment => {
    const blocks = [...parting.leaving].flatMap(([block, to]) => (to === home ? [block] : []));
    return { outline: parting.outline, blocks, edits: edits.get(parting) ?? [] };
  });
  const outline = revision.outline(home.file);
  const listed = listedIn(givers, home);
  const lead =
    listed.length > 0 && revision.isNew(home.file) ? publicNamesLike((givers[0] as Parting).outline, listed) : "";
  const arriving = new Set(
    arrivalsIn(
      givers.map(({ plan }) => plan),
      home,
    ),
  );
  const offset = placeFor(outline, arriving, (block) => !own?.leaving.has(block));
  const gap = gapAround(outline.source, offset);
  const pasted = paste(outline, offset, lead, consignments);
  // A cut next to the place ends where the gap begins.
  const trimmed = taken.map((edit) =>
    edit.start < gap.start && edit.end > gap.start ? { ...edit, end: gap.start, text: "" } : edit,
  );
  return [...trimmed, ...pasted];
}

function takeOut(parting: Parting, edits: readonly Edit[]): Edit[] {
  const { outline, leaving, plan, from } = parting;
  const entries = [...plan.exodus.departures]
    .filter(([name]) => !plan.lookups.listed.has(name))
    .map(([name, { to, newName }]) => [name, to === from ? newName : undefined] as const);
  const listing = editPublicNames(outline, new Map(entries));
  const inPlace = loadDestinations(parting);
  const blocks = [...leaving.keys()];
  return [
    ...edits.filter(({ start }) => !blocks.some((block) => holds(block, start))),
    ...listing.edits,
    ...[...inPlace].map(([{ start, end }, text]) => ({ start, end, text: `${text}\n` })),
    ...cutLines(outline.source, [...blocks.filter((block) => !inPlace.has(block)), ...listing.cuts]),
  ];
}
