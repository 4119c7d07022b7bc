import { badInput } from "../../errors.js";
import { Resolver } from "../../resolve/resolver.js";
import type { Project } from "../../scan/project.js";
import { NEWEST_LISTED } from "../../scan/standard-library.js";
import { type Request, readRequests, requestOf } from "../definitions/requests.js";
import { decidingAt } from "../definitions/with-module-moves.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { Decisions } from "../rewrite/decisions.js";
import { followDefinitions } from "./follow-definitions.js";
import { followModules } from "./follow-modules.js";
import { Steps } from "./follow-steps.js";
import { locateDefinitions, requestsByOwner } from "./moved-definitions.js";
import { locateMoves } from "./past-moves.js";
import { Preset } from "./preset.js";
import { movesSince } from "./since.js";
import { statedMoves } from "./stated-moves.js";

/** Brings the references up to date with moves that have happened. Nothing moves. */
export function followMoves(project: Project, options: MigrationOptions): Migration {
  checkOptions(options);
  const present = presentOf(project, options);
  const preset = options.preset === undefined ? undefined : new Preset(present, options.preset);
  const found = options.since === undefined ? undefined : movesSince(present, options.since);
  const moves = locateMoves(present, statedMoves(present, options), found?.moves ?? []);
  const { borrowed, own } = requestsByOwner(present, moves, [
    ...readRequests(project.dir, options).requests,
    ...(preset?.definitions.map(requestOf) ?? []),
  ]);
  const strings = options.strings ?? project.settings.values.strings ?? "known";
  const decisions = new Decisions(options, strings);
  const steps = new Steps(present);
  const unread = moves.libraries.filter(({ isRead }) => !isRead).map(({ to }) => to);
  const followNames = (requests: readonly Request[]) => {
    const located = locateDefinitions(steps.resolver, requests);
    const texts = { strings, decisions: decidingAt(steps.placeOf, decisions) };
    if (located.moves.length > 0) steps.add(followDefinitions(steps.resolver, located.moves, options, texts));
    unread.push(...located.unread);
  };

  // A library's names go first, since its module is followed only if something still needs it. The project's own go
  // last, as in a move.
  followNames(borrowed);
  const left = preset && new Preset(steps.resolver, "python3").modules;
  const libraries = [
    ...moves.libraries,
    ...(left ?? []).filter(({ from }) => !moves.libraries.some((move) => move.from === from)),
  ];
  if (libraries.length + moves.reversals.length > 0 || project.strategy !== "explicit-relative")
    steps.add(
      followModules(
        steps.resolver,
        { ...moves, libraries },
        options,
        decidingAt(steps.placeOf, decisions),
        found?.history,
      ),
      true,
    );
  followNames(own);
  decisions.checkAllUsed();

  const { migration } = steps;
  const settled = new Set(migration.moves.map(({ fromPath }) => fromPath));
  const notes = [
    ...(found?.notes.filter(({ file }) => !settled.has(file)) ?? []),
    ...(preset?.notes ?? []),
    ...migration.notes,
  ];
  const definitions = migration.definitions.filter(({ from }) => preset?.isUsed(from) ?? true);
  return { ...migration, definitions, notes, followed: { since: options.since, unread } };
}

function checkOptions({ moves = [], into, layout, since, preset, shims }: MigrationOptions): void {
  if (moves.length === 0 && [into, layout, since, preset].every((source) => source === undefined))
    throw badInput("--follow needs to know what has moved", "Give --move, --layout, --since REV or --preset python3.");
  if (shims) throw badInput("--shims cannot be combined with --follow, which moves nothing");
}

/** Under the preset the result is for Python 3, whatever the code was written for. */
function presentOf(project: Project, { preset }: MigrationOptions): Resolver {
  if (preset === undefined) return new Resolver(project);
  const { pythonVersion = 0, environment } = project;
  const isPython3 = pythonVersion >= 300;
  const version = isPython3 ? pythonVersion : NEWEST_LISTED;
  return new Resolver({ ...project, environment: isPython3 ? environment : undefined }, { python: { version } });
}
