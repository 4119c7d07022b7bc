import { Resolver } from "../../resolve/resolver.js";
import { withContents } from "../../transaction/amend.js";
import { plural } from "../../wording.js";
import { beforeModuleMoves, nothingMoved, type PlaceBefore } from "../definitions/with-module-moves.js";
import type { Migration } from "../migration.js";
import { PlannedTree, projectWith } from "../moves/planned-tree.js";

/** Passes that each start from what the last one left, and add up to one migration. */
export class Steps {
  migration: Migration;
  /** Over the project as the last pass left it. */
  resolver: Resolver;

  constructor(private readonly first: Resolver) {
    this.resolver = first;
    this.migration = nothingMoved(first);
  }

  /** The line that the user has, for one of the project as it now stands. */
  get placeOf(): PlaceBefore {
    return beforeModuleMoves(this.first.project, this.migration.changes.files.length > 0 ? this.migration : undefined);
  }

  /** Its changes only edit and create. */
  add(step: Migration, repairsImports = false): void {
    const { project, standard } = this.first;
    const { migration: sofar, placeOf } = this;
    const edited = new Map(
      step.changes.files.flatMap((change) => (change.kind === "edit" ? [[change.path, change.after] as const] : [])),
    );
    const { files } = withContents(project.tree, sofar.changes, edited);
    const moves = [...sofar.moves, ...step.moves];
    const definitions = [...sofar.definitions, ...step.definitions];
    const changes = {
      ...sofar.changes,
      title: `following ${plural(moves.length + definitions.length, "move")}`,
      files: [...files, ...step.changes.files.filter(({ kind }) => kind !== "edit")].sort((a, b) =>
        a.path < b.path ? -1 : Number(a.path > b.path),
      ),
    };
    const projectAfter = projectWith(project, new PlannedTree(project.tree, changes), (path) => path);
    this.resolver = new Resolver(
      { ...projectAfter, strategy: repairsImports ? projectAfter.strategy : this.resolver.project.strategy },
      { python: standard },
    );
    this.migration = {
      moves,
      definitions,
      changes,
      notes: [...sofar.notes, ...step.notes.map((note) => ({ ...note, ...placeOf(note.file, note.line) }))],
      counts: sum(sofar.counts, step.counts),
      proved: sum(sofar.proved, step.proved),
      likelyStrategy: sofar.likelyStrategy,
      projectAfter,
    };
  }
}

function sum<Counts extends Partial<Record<string, number>>>(one: Counts, other: Counts): Counts {
  return {
    ...one,
    ...Object.fromEntries(Object.entries(other).map(([key, count = 0]) => [key, count + (one[key] ?? 0)])),
  };
}
