import { likelyStrategy } from "../graph/likely-strategy.js";
import { type Inventory, refuseIfUnreadable, takeInventory } from "../references/inventory.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import type { ChangeSet, FileChange } from "../transaction/change-set.js";
import { findHazards } from "./hazards/find-hazards.js";
import type { Followed, Migration, MigrationOptions } from "./migration.js";
import { checkDestinations, checkRules } from "./moves/conflicts.js";
import { relinks } from "./moves/links.js";
import { ModuleMap } from "./moves/module-map.js";
import type { Rule } from "./moves/move-rule.js";
import { PlannedTree } from "./moves/planned-tree.js";
import { readRules } from "./moves/read-rules.js";
import { homeOf, Relocation } from "./moves/relocation.js";
import type { Note } from "./note.js";
import type { Guarantee } from "./proof/guarantee.js";
import { prove } from "./proof/prove.js";
import { refuseAmbiguousScopes } from "./proof/scoped-paths.js";
import { uphold } from "./proof/uphold.js";
import { createContext, type SharedOptions } from "./rewrite/context.js";
import { renamesOf } from "./rewrite/embedded-code.js";
import type { MovedModule } from "./rewrite/files/renames.js";
import { type Rewrites, rewriteProject } from "./rewrite/rewrite-project.js";
import { checkRoomForShims, shimChanges } from "./shims/module-shims.js";

/** Plans the moves of modules, stage by stage. */
export function moveModules(
  project: Project,
  options: SharedOptions,
  followed?: Followed,
  guarantee: Guarantee = uphold,
): Migration {
  const progress = (stage: string) => (done: number, total: number) => options.onProgress?.(stage, done, total);
  const { map, clashes } = followed ? { map: followed.map, clashes: [] } : mapMoves(project, options);
  const inventory = readProject(project, map, progress("Reading"));
  const context = createContext(map, inventory, options, followed);
  const renames = renamesOf(context, options.shims ?? false);
  const rewrites = rewriteProject(context, renames, inventory, progress("Rewriting"));
  refuseIfUnreadable(project, inventory.python);
  const rewritten = changesOf(map, rewrites);
  const proof = prove(context, inventory.python, rewrites, rewritten);
  const shims = options.shims ? shimChanges(map) : [];
  const { changes, notes, proved } = guarantee(map, { ...rewritten, files: [...rewritten.files, ...shims] }, options);
  if (!options.decisions) context.decisions.checkAllUsed();
  const hazards = findHazards(context, {
    files: inventory.python,
    renames,
    rewrites,
    proof,
    changes,
    shims: new Set(shims.map(({ path }) => path)),
  });

  return {
    moves: map.relocation.rules.map((rule) => describeMove(map, rule)),
    definitions: [],
    changes: { ...changes, removedFolders: new PlannedTree(project.tree, changes).removedFolders },
    notes: [...clashes, ...rewrites.notes, ...proof.names.notes, ...proof.paths.notes, ...notes, ...hazards],
    counts: { ...rewrites.counts, provedImports: proof.imports },
    proved: { ...proved, names: proof.names.count, paths: proof.paths.count + (proved.paths ?? 0) },
    likelyStrategy: likelyStrategy({ resolver: map.before, files: scanProject(project).sources }),
    projectAfter: proof.final.project,
  };
}

/** Reads the rules and places every file. What cannot work is refused, and what merely clashes is noted. */
function mapMoves(project: Project, options: MigrationOptions): { map: ModuleMap; clashes: Note[] } {
  const before = projectResolver(project, scanProject(project).sources);
  const rules = readRules(before, options);
  checkRules(rules, (name) => before.standard.precedence(name));
  if (options.shims) checkRoomForShims(rules);
  const map = new ModuleMap(before, new Relocation(before, rules, before.standard.isPython2));
  return { map, clashes: checkDestinations(map) };
}

function readProject(project: Project, map: ModuleMap, onProgress: (done: number, total: number) => void): Inventory {
  const inventory = takeInventory(map.before, map.relocation.files.keys(), onProgress);
  refuseIfUnreadable(project, inventory.python);
  if (project.strategy === "scoped-path") refuseAmbiguousScopes(project, scanProject(project).sources);
  return inventory;
}

function changesOf({ relocation, before }: ModuleMap, { contents }: Rewrites): ChangeSet {
  const count = relocation.rules.length;
  const moved = relocation.changes(count > 0 ? `${count} move${count === 1 ? "" : "s"}` : "rewritten imports");
  const links = relinks(before.project, relocation);
  const relinked = new Set(links.map(({ path }) => path));
  const files: FileChange[] = [
    ...moved.files.flatMap((change): FileChange[] => {
      if (change.kind !== "move") return [change];
      const rewrite = contents.get(change.path);
      return relinked.has(change.path) ? [] : [rewrite ? { ...change, rewrite } : change];
    }),
    ...links,
    ...[...contents].flatMap(([path, rewrite]) =>
      relocation.files.has(path) ? [] : [{ kind: "edit" as const, path, ...rewrite }],
    ),
  ];
  return { ...moved, files: files.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path))) };
}

function describeMove({ relocation }: ModuleMap, { from, to, module }: Rule): MovedModule {
  const fromPath = homeOf(module) as string;
  return { from, to, isPackage: module.kind !== "module", fromPath, toPath: relocation.newPath(fromPath) };
}
