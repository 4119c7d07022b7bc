import { badInput } from "../../errors.js";
import { Resolver } from "../../resolve/resolver.js";
import type { Project } from "../../scan/project.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { tidy } from "../tidy/tidy.js";
import { followModules } from "./follow-modules.js";
import { locateMoves } from "./past-moves.js";
import { movesSince } from "./since.js";
import { statedMoves } from "./stated-moves.js";

/** Brings the references up to date with moves that have happened. Nothing moves. */
export function followMoves(project: Project, options: MigrationOptions): Migration {
  checkOptions(options);
  const present = new Resolver(project);
  const found = options.since === undefined ? undefined : movesSince(present, options.since);
  const moves = locateMoves(present, statedMoves(present, options), found?.moves ?? []);
  const migration = followModules(present, moves, options, found?.history);
  const unread = moves.libraries.filter(({ isRead }) => !isRead).map(({ to }) => to);
  const settled = new Set(migration.moves.map(({ fromPath }) => fromPath));
  const notes = [...(found?.notes.filter(({ file }) => !settled.has(file)) ?? []), ...migration.notes];
  return tidy(project, { ...migration, notes, followed: { since: options.since, unread } }, options);
}

function checkOptions({ moves = [], into, layout, since, preset, shims }: MigrationOptions): void {
  if (moves.length === 0 && [into, layout, since, preset].every((source) => source === undefined))
    throw badInput("--follow needs to know what has moved", "Give --move, --layout, --since REV or --preset python3.");
  if (shims) throw badInput("--shims cannot be combined with --follow, which moves nothing");
}
