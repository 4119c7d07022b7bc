import { badInput } from "../../errors.js";
import { isWithinName, lineage, parentName } from "../../python/names.js";
import { sourceFileOf } from "../../resolve/module.js";
import { Resolver } from "../../resolve/resolver.js";
import { projectResolver } from "../../resolve/scoped-contexts.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { moveModules } from "../move-modules.js";
import { namedModule } from "../moves/move-rule.js";
import { readRules } from "../moves/read-rules.js";
import { Decisions } from "../rewrite/decisions.js";
import type { PlacedRequest } from "./decide/select.js";
import { moveDefinitions, type Stage } from "./move-definitions.js";
import { destinationName, type Home, homeNamed } from "./new-homes.js";
import { type Request, readRequests } from "./requests.js";
import {
  afterModuleMoves,
  beforeModuleMoves,
  decidingAt,
  inFirstTree,
  joinMigrations,
  nothingMoved,
  projectAfter,
} from "./with-module-moves.js";

/** Modules move first, so a definition is named where it is today, and its destination as it will be called. */
export function moveDefinitionsAndModules(project: Project, options: MigrationOptions): Migration {
  const { requests, moves } = readRequests(project.dir, options);
  if (requests.length === 0) return moveModules(project, options);
  const original = projectResolver(project, scanProject(project).sources);
  const sources = requests.map((request) => sourceOf(original, request));
  const packages = modulesToUnfold(original, requests, { ...options, moves });
  const moduleOptions = {
    ...options,
    moves: [...moves, ...packages.map((from) => ({ from, to: from.replace(/\.py$/, "/__init__.py") }))],
  };
  const strings = options.strings ?? project.settings.values.strings ?? "known";
  const decisions = new Decisions(options, strings);
  const modules = changesModules(original, moduleOptions)
    ? moveModules(project, { ...moduleOptions, decisions })
    : undefined;
  const before = modules ? new Resolver(projectAfter(modules), { python: original.standard }) : original;
  const newPath = afterModuleMoves(modules);
  const placed = place(before, requests, sources.map(newPath));
  const placeOf = beforeModuleMoves(project, modules);
  const stage: Stage = {
    strings,
    decisions: decidingAt(placeOf, decisions),
    isNewPackage: (file) => packages.map(newPath).includes(file),
  };
  const moved = inFirstTree(modules, placeOf, () => moveDefinitions(before, placed, options, stage));
  decisions.checkAllUsed();
  return joinMigrations(project, modules ?? nothingMoved(original), moved);
}

function sourceOf(resolver: Resolver, { module, where }: Request): string {
  const found = namedModule(resolver, module, where);
  const file = sourceFileOf(found);
  if (!file || /\.p(?:yi|yx|xd)$/.test(file))
    throw badInput(`${where}: ${found.name} has no Python source to take a definition from`);
  return file;
}

/** The files of the modules that must become packages, because a destination lies inside. */
function modulesToUnfold(resolver: Resolver, requests: readonly Request[], options: MigrationOptions): string[] {
  const around = new Set(requests.flatMap((request) => lineage(parentName(destinationName(resolver, request)))));
  const modules = [...around]
    .flatMap((name) => resolver.findModule(name) ?? [])
    .filter(({ kind, origin }) => kind === "module" && origin === "project");
  const rules = modules.length > 0 ? readRules(resolver, options) : [];
  return modules.flatMap(({ name, file }) =>
    file?.endsWith(".py") && !rules.some(({ from }) => isWithinName(name, from)) ? [file] : [],
  );
}

function changesModules(resolver: Resolver, options: MigrationOptions): boolean {
  const { strategy, settings } = resolver.project;
  const style = options.style ?? settings.values.style ?? "preserve";
  return strategy !== "explicit-relative" || style !== "preserve" || readRules(resolver, options).length > 0;
}

/** Each module gets one `Home`, however often it is named. */
function place(resolver: Resolver, requests: readonly Request[], sources: readonly string[]): PlacedRequest[] {
  const homes = new Map<string, Home>();
  const shared = (home: Home) => homes.get(home.file) ?? (homes.set(home.file, home) && home);
  const destinations = requests.map((request) => destinationName(resolver, request));
  return requests.map((request, index) => {
    const file = sources[index] as string;
    const from = shared({ module: resolver.importerOf(file).name, file });
    const name = destinations[index] as string;
    const isPackage = destinations.some((other) => other.startsWith(`${name}.`));
    return {
      ...request,
      from,
      to: name === from.module ? from : shared(homeNamed(resolver, name, resolver.moduleAt(file), request, isPackage)),
    };
  });
}
