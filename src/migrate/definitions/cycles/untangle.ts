import { refusal } from "../../../errors.js";
import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Block } from "../../../python/outline/blocks.js";
import { boundName, type Outline, type TimedUse } from "../../../python/outline/outline.js";
import type { LoadStep } from "../../../resolve/load-steps.js";
import { ModuleNames } from "../addresses.js";
import { firstRunBy } from "../effects.js";
import { definitionsByName } from "../exodus.js";
import { removeImports } from "../imports/remove-imports.js";
import { importText, wantedLike } from "../imports/wanted.js";
import { gapAround, missingLineEnd } from "../line-edits.js";
import type { Revision } from "../revision.js";
import { defer, deferralOf } from "./defer.js";
import { type EntryFailure, findNewFailure } from "./find-failure.js";

/** A name that a function now imports for itself, and a line that uses it. */
export interface Deferred {
  file: string;
  line: number;
  name: string;
}

interface Remedy {
  /** Roughly, how many places it edits. */
  cost: number;
  defers: Deferred[];
  apply(): void;
}

const FIELD_TYPE = 10;
const PARTIAL = 1e4;
const LOWERED = 1e5;

/** Edits the imports that the move has written until no cycle fails, or else refuses. */
export function untangle(
  revision: Revision,
  homes: ReadonlySet<string>,
  isPinned: (file: string, name: string) => boolean,
): Deferred[] {
  const deferred: Deferred[] = [];
  for (let failure = findNewFailure(revision, homes); failure; failure = findNewFailure(revision, homes)) {
    const names = new ModuleNames(revision.resolver);
    const steps = failure.steps.filter((step) => isWritten(revision, step));
    // An import that was there may have to make way for a definition that arrives.
    const others = failure.steps.filter(
      ({ file, statement }) => homes.has(file) && revision.outline(file).blockAt(statement.start).kind === "import",
    );
    const current = failure;
    const remedies = steps.flatMap((step) => [
      ...deferring(revision, names, step, current, isPinned),
      ...lowering(revision, names, step, current),
    ]);
    const [best] = [
      ...remedies.sort((a, b) => a.cost - b.cost),
      ...others.flatMap((step) => lowering(revision, names, step, current)),
    ];
    if (!best) throw cannotUntangle(revision, failure);
    deferred.push(...best.defers);
    best.apply();
  }
  return deferred;
}

function isWritten(revision: Revision, { file, statement }: LoadStep): boolean {
  if (!revision.changedFiles.includes(file)) return false;
  const outline = revision.outline(file);
  const text = outline.source.bytes.subarray(statement.start, statement.end);
  const original = revision.original(file);
  const wasThere = original?.facts.imports.some(
    ({ start, end, context }) => context.scope === "module" && original.source.bytes.subarray(start, end).equals(text),
  );
  return outline.blockAt(statement.start).kind === "import" && !wasThere;
}

function deferring(
  revision: Revision,
  names: ModuleNames,
  { file, statement }: LoadStep,
  failure: EntryFailure,
  isPinned: (file: string, name: string) => boolean,
): Remedy[] {
  const outline = revision.outline(file);
  const deferrals = statement.names.flatMap((name) => {
    const local = boundName(name);
    const isOffered = isPinned(file, local) || outline.facts.publicNames?.names.has(local);
    return (!isOffered && deferralOf(outline, { statement, name })) || [];
  });
  const isWhole = deferrals.length === statement.names.length;
  const failing = deferrals.filter(({ imported }) => file === failure.file && imported.name.name === failure.name);
  const chosen = isWhole ? deferrals : failing;
  if (chosen.length === 0) return [];
  const places = new Set(chosen.flatMap(({ bodies, quoted }) => [...bodies, ...quoted])).size;
  // Between equals, the new module keeps its imports at the head.
  const cost =
    places +
    (chosen.some(({ typesField }) => typesField) ? FIELD_TYPE : 0) +
    (isWhole ? 0 : PARTIAL) +
    (revision.isNew(file) ? 0.5 : 0);
  const defers = chosen.flatMap(({ imported, bodies }) =>
    [...bodies]
      .slice(0, 1)
      .map(({ start }) => ({ ...revision.lineBefore({ file, offset: start }), name: imported.name.name })),
  );
  return [{ cost, defers, apply: () => defer(revision, names, outline, chosen) }];
}

function usesOf(outline: Outline, statement: ImportStatement): TimedUse[] {
  return statement.names.flatMap((name) => outline.globalUsesOf(boundName(name)));
}

/** Moves an import below the name that the cycle asks for, to just above the first block that needs it. */
function lowering(
  revision: Revision,
  names: ModuleNames,
  { file, statement }: LoadStep,
  failure: EntryFailure,
): Remedy[] {
  const outline = revision.outline(file);
  const { source, facts } = outline;
  const needing = new Set(usesOf(outline, statement).map((use) => firstRunBy(outline, use)));
  const next = outline.blocks.find((block: Block) => needing.has(block) || block.kind === "main");
  const offset = next?.start ?? source.bytes.length;
  const bindings = file === failure.module.file ? (facts.topLevel.bindings.get(failure.name) ?? []) : [];
  if (!bindings.some((binding) => binding.offset > statement.start && binding.offset < offset)) return [];
  const codes = /F401/.test(source.after(statement.end)) ? "E402, F401" : "E402";
  const imports = statement.names.map((name) => ({
    ...wantedLike(names, file, { statement, name }),
    comment: `  # noqa: ${codes}`,
  }));
  const gap = gapAround(source, offset);
  const isDefinition = next?.statements.some(({ kind }) => kind === "def" || kind === "class");
  const text = `${missingLineEnd(source, gap.start)}\n\n${importText(names.resolver, file, imports)}\n${!next ? "" : isDefinition ? "\n\n" : "\n"}`;
  const removal = removeImports(outline, new Set(statement.names));
  if (removal.some(({ end }) => end > gap.start)) return [];
  return [{ cost: LOWERED, defers: [], apply: () => revision.edit([[file, [...removal, { ...gap, text }]]]) }];
}

/** Names the lines that need each other as their modules load, and what else would have to move. */
function cannotUntangle(revision: Revision, failure: EntryFailure): Error {
  const { resolver } = revision;
  const links = failure.steps.flatMap(({ file, statement, module }) => {
    const outline = revision.outline(file);
    const uses = usesOf(outline, statement).filter((use) => firstRunBy(outline, use));
    const use = uses.find(({ chain }) => chain.some(({ name }) => name === failure.name)) ?? uses[0];
    const block = use && firstRunBy(outline, use);
    const place = revision.placeBefore({ file, offset: use?.head.start ?? statement.start });
    const user = [...definitionsByName(outline)].find(([, { blocks }]) => block && blocks.includes(block))?.[0];
    const needed =
      use?.chain[statement.from && !resolver.members.find(module, use.head.name).kind.match(/missing/) ? 0 : 1]?.name ??
      use?.head.name;
    const owner = resolver.importerOf(file).name;
    const line = use
      ? `${user ?? "this statement"}, in ${owner}, needs ${needed} from ${module.name} as it loads`
      : `${owner} imports ${module.name}`;
    const hasMoved =
      block !== undefined && revision.backward({ file, offset: block.statements[0].start })?.file !== file;
    return [{ text: `  ${place}: ${line}`, user, needed, hasMoved, owner, module: module.name }];
  });
  const moved = links.find(({ hasMoved }) => hasMoved);
  const stayed = links.find(({ hasMoved, user }) => !hasMoved && user);
  const choices = [
    ...(moved?.needed ? [`${moved.needed} (--move ${moved.module}:${moved.needed}=${moved.owner})`] : []),
    ...(stayed ? [`${stayed.user} (--move ${stayed.owner}:${stayed.user}=${stayed.module})`] : []),
  ];
  return refusal(
    `the move would make an import cycle that fails when ${failure.entry} is imported first:\n${[...new Set(links.map(({ text }) => text))].join("\n")}`,
    choices.length > 0 ? `Move ${choices.join(" or ")} too.` : "Move what they need of each other to one module.",
  );
}
