import { spliceEdits } from "../../formats/edit.js";
import { ancestryOf } from "../../resolve/module.js";
import { Resolver } from "../../resolve/resolver.js";
import type { Project } from "../../scan/project.js";
import { readShim } from "../../scan/shims.js";
import { withContents } from "../../transaction/amend.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { firstImportIn } from "../loading/first-import.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { PlannedTree, projectWith } from "../moves/planned-tree.js";
import type { Draft } from "./draft.js";
import { ImportRules, packageDocstring } from "./lint-rules.js";
import { arrangeImports } from "./sorting/arrange.js";
import { OrderGuard, WORLDS } from "./sorting/order-guard.js";
import { HouseStyles } from "./style/house-style.js";
import { wrapGrownLines } from "./wrapping/wrap-lines.js";

/** Makes the Python that a migration writes pass the linters and formatters that the project passed before. */
export function tidy(project: Project, migration: Migration, options: MigrationOptions): Migration {
  const resolverOver = (changes: ChangeSet) => {
    const after = projectWith(project, new PlannedTree(project.tree, changes), String);
    return new Resolver({ ...after, roots: migration.projectAfter.roots });
  };
  const resolver = resolverOver(migration.changes);
  const guard = new OrderGuard(resolver);
  const keepsRelative = (options.style ?? project.settings.values.style) === "relative";
  let { changes } = migration;
  const drafts = draftsOf(project, resolver.project, migration);
  for (let pending = drafts; pending.length > 0; ) {
    const contents = pending.map((draft) => [draft.path, tidyFile(draft, resolver, guard, keepsRelative)] as const);
    changes = withContents(project.tree, changes, new Map(contents));
    const culprits =
      guard.doubtful.size + guard.reordered.size > 0 ? breakingCycles(guard, resolver, resolverOver(changes)) : [];
    for (const file of culprits) guard.pin(file);
    pending = drafts.filter(({ path }) => culprits.includes(path));
  }
  return { ...migration, changes };
}

function draftsOf(present: Project, after: Project, { changes: { files }, moves }: Migration): Draft[] {
  const oldStyles = new HouseStyles(
    present.tree,
    moves.map(({ fromPath }) => fromPath),
  );
  const styles = new HouseStyles(after.tree);
  return files.flatMap((change): Draft[] => {
    const path = change.kind === "move" ? change.to : change.path;
    const isWritten = change.kind === "move" ? change.rewrite : change.kind === "edit" || change.kind === "create";
    if (!isWritten || !/\.pyi?$/.test(path)) return [];
    const facts = after.sources.get(path);
    const old =
      change.kind === "create"
        ? undefined
        : { facts: present.sources.get(change.path), style: oldStyles.of(change.path) };
    const model = change.kind === "create" ? change.modeOf : change.path;
    const origin = model === undefined ? undefined : present.sources.get(model).source;
    return facts.damagedLine === undefined && !readShim(facts.source)
      ? [{ path, facts, style: styles.of(path), old, origin }]
      : [];
  });
}

function tidyFile(draft: Draft, resolver: Resolver, guard: OrderGuard, keepsRelative: boolean): Buffer {
  const { source } = draft.facts;
  if (hasNothingToKeep(draft)) return source.stored;
  const rules = new ImportRules(draft, resolver, keepsRelative);
  const edits = arrangeImports(draft, {
    mayReorder: (block, order) => guard.allows(draft.path, block, order),
    amend: (entry, was) => rules.amend(entry, was),
  });
  if (edits.length === 0 && draft.style.width === undefined) return source.stored;
  const arranged = spliceEdits(source.bytes.length, (start, end) => source.slice(start, end), edits);
  const text = packageDocstring(draft, resolver) ?? wrapGrownLines(draft, arranged);
  return source.store(text) ?? source.stored;
}

/** With no tool to satisfy, only neighbours that take from one module can change. */
function hasNothingToKeep({ style, facts: { imports } }: Draft): boolean {
  if (style.sorters.length > 0 || style.width !== undefined || style.checks("F401") || style.checks("E402"))
    return false;
  return !imports.some(({ from }, index) => {
    const previous = imports[index - 1]?.from;
    return from && previous && from.level === previous.level && from.module === previous.module;
  });
}

/** The files whose new order keeps one from being imported first. New orders may also fail only together. */
function breakingCycles({ doubtful, reordered }: OrderGuard, unsorted: Resolver, sorted: Resolver): string[] {
  const packages = [...reordered].flatMap((file) => ancestryOf(sorted.moduleAt(file))[0]?.file ?? []);
  const entries = [...new Set([...doubtful, ...packages])];
  const broken = WORLDS.flatMap((world) => {
    const [failureBefore, failureAfter] = [firstImportIn(unsorted, world), firstImportIn(sorted, world)];
    return entries.flatMap((file) => {
      const failure = failureAfter(file);
      if (!failure || failureBefore(file)) return [];
      const nearestFirst = [...failure.approach.toReversed(), ...failure.steps].map((step) => step.file);
      const culprit = nearestFirst.find((each) => reordered.has(each) || doubtful.has(each));
      return culprit ?? (doubtful.has(file) ? file : []);
    });
  });
  return [...new Set(broken)];
}
