import { likelyStrategy } from "../graph/likely-strategy.js";
import { refuseIfUnreadable, takeInventory } from "../references/inventory.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import type { ChangeSet, FileChange } from "../transaction/change-set.js";
import { keepFrameworks } from "./frameworks/frameworks.js";
import { contestedNameNotes } from "./hazards/contested-names.js";
import { conventionNotes } from "./hazards/conventions.js";
import { cycleNotes } from "./hazards/cycles.js";
import { installedMetadataNotes } from "./hazards/installed-metadata.js";
import { scriptNotes } from "./hazards/scripts.js";
import { searchPathNotes } from "./hazards/search-paths.js";
import { compiledNotes, storedNameNotes } from "./hazards/stored-names.js";
import type { Migration, MigrationOptions } from "./migration.js";
import { checkDestinations, checkRules } from "./moves/conflicts.js";
import { relinks } from "./moves/links.js";
import { ModuleMap } from "./moves/module-map.js";
import { PlannedTree } from "./moves/planned-tree.js";
import { readRules } from "./moves/read-rules.js";
import { homeOf, Relocation } from "./moves/relocation.js";
import type { Rule } from "./moves/rule.js";
import { keepBaseline } from "./proof/baseline.js";
import type { Guarantee, Upheld } from "./proof/guarantee.js";
import { keepIgnored } from "./proof/ignored.js";
import { prove } from "./proof/imports.js";
import { keepInitialisation } from "./proof/initialisation.js";
import { keepPatterns } from "./proof/patterns.js";
import { refuseAmbiguousScopes } from "./proof/scoped-paths.js";
import { keepShipped } from "./proof/shipped.js";
import { type Context, createContext } from "./rewrite/context.js";
import { Decisions } from "./rewrite/decisions.js";
import { renamesOf } from "./rewrite/embedded-code.js";
import type { MovedModule } from "./rewrite/files/renames.js";
import { type Rewrites, rewriteProject } from "./rewrite/rewrite-project.js";
import { checkRoomForShims, shimChanges } from "./shims/shims.js";

/** In order: a repair may add a file that a later guarantee must see. */
const GUARANTEES: Guarantee[] = [
  keepInitialisation,
  keepFrameworks,
  keepBaseline,
  keepPatterns,
  keepShipped,
  keepIgnored,
];

function uphold(map: ModuleMap, changes: ChangeSet, options: MigrationOptions): Upheld {
  return GUARANTEES.reduce<Upheld>(
    (sofar, guarantee) => {
      const next = guarantee(map, sofar.changes, options);
      return {
        changes: next.changes,
        notes: [...sofar.notes, ...next.notes],
        proved: { ...sofar.proved, ...next.proved },
      };
    },
    { changes, notes: [], proved: {} },
  );
}

/** Plans a migration in memory and proves it. Throws a `PkgtreeError` for bad input and for a refusal. */
export function moveModules(project: Project, options: MigrationOptions): Migration {
  const progress = (stage: string) => (done: number, total: number) => options.onProgress?.(stage, done, total);
  const { sources } = scanProject(project);
  const before = projectResolver(project, sources);
  const rules = readRules(before, options);
  checkRules(rules, (name) => before.standard.precedence(name));
  if (options.shims) checkRoomForShims(rules);
  const targetsPython2 = before.standard.isPython2;
  const map = new ModuleMap(before, new Relocation(before, rules, targetsPython2));
  const clashes = checkDestinations(map);

  const inventory = takeInventory(before, map.relocation.files.keys(), progress("Reading"));
  const files = inventory.python;
  refuseIfUnreadable(project, files);
  if (project.strategy === "scoped-path") refuseAmbiguousScopes(project, sources);
  const { values } = project.settings;
  const style = options.style ?? values.style ?? "preserve";
  const strings = options.strings ?? values.strings ?? "known";
  const context = createContext(map, files, {
    style,
    strings,
    decisions: new Decisions(options, strings),
    targetsPython2,
  });
  const renames = renamesOf(context, options.shims ?? false);
  const rewrites = rewriteProject(context, renames, inventory, progress("Rewriting"));
  refuseIfUnreadable(project, files);

  // Shims are left out of the proof, where they would hide a reference that was missed.
  const changes = changesOf(context, rewrites);
  const planned = new PlannedTree(project.tree, changes);
  const final = map.resolverOver(planned);
  const expectedOf = (file: string) => rewrites.python.get(file)?.expected;
  const provedImports = prove(context, final, files, expectedOf);
  if (project.strategy === "implicit-relative")
    prove(context, map.resolverOver(planned, "implicit-relative"), files, expectedOf);

  const shims = options.shims ? shimChanges(map) : [];
  const upheld = uphold(map, { ...changes, files: [...changes.files, ...shims] }, options);
  const withShims = upheld.changes;
  const shimmed = new Set(shims.map(({ path }) => path));
  const touched = files.filter((file) => rewrites.contents.has(file) || map.relocation.files.has(file));
  const notes = [
    ...clashes,
    ...upheld.notes,
    ...contestedNameNotes(context, touched),
    ...rewrites.notes,
    ...cycleNotes(context, final, (path) => planned.origins.get(path) ?? path, expectedOf),
    ...scriptNotes(map, final, touched, (file) => shimmed.has(file)),
    ...storedNameNotes(context, renames.modules, files, shims.length > 0),
    ...conventionNotes(map, files),
    ...compiledNotes(context),
    ...installedMetadataNotes(context, renames),
    ...searchPathNotes(map, withShims.files.length > 0 ? files : []),
  ];
  const sum = (key: "imports" | "uses" | "strings") =>
    [...rewrites.python.values()].reduce((total, { counts }) => total + counts[key], 0);
  return {
    moves: rules.map((rule) => describeMove(map, rule)),
    changes: {
      ...withShims,
      removedFolders: (shims.length > 0 ? new PlannedTree(project.tree, withShims) : planned).removedFolders,
    },
    notes,
    definitions: [],
    proved: upheld.proved,
    counts: {
      imports: sum("imports"),
      uses: sum("uses"),
      strings: sum("strings"),
      otherReferences: rewrites.otherEdits,
      provedImports,
    },
    likelyStrategy: likelyStrategy({ resolver: before, files: sources }),
    projectAfter: final.project,
  };
}

function changesOf({ map }: Context, { contents }: Rewrites): ChangeSet {
  const { relocation, before } = map;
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
