import { type LikelyStrategy, likelyStrategy } from "../analyze/likely-strategy.js";
import { Resolver } from "../resolve/resolver.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import type { StringMode, Style } from "../scan/settings.js";
import type { ChangeSet, FileChange } from "./change-set.js";
import { type Context, createContext } from "./context.js";
import { contestedNameNotes } from "./hazards/contested-names.js";
import { conventionNotes } from "./hazards/conventions.js";
import { cycleNotes } from "./hazards/cycles.js";
import { installedMetadataNotes } from "./hazards/installed-metadata.js";
import { scriptNotes } from "./hazards/scripts.js";
import { searchPathNotes } from "./hazards/search-paths.js";
import { compiledNotes, storedNameNotes } from "./hazards/stored-names.js";
import { refuseIfUnreadable, takeInventory } from "./inventory.js";
import { ModuleMap } from "./module-map.js";
import { checkDestinations, checkRules } from "./moves/conflicts.js";
import { gatherInto } from "./moves/gather.js";
import { readLayout } from "./moves/layout-file.js";
import { relinks } from "./moves/links.js";
import { homeOf, Relocation } from "./moves/relocation.js";
import { makeRule, mergeRules, parseMove, type Rule } from "./moves/rule.js";
import { NOTE_KINDS, type Note } from "./note.js";
import { PlannedTree } from "./planned-tree.js";
import { renamesOf } from "./project-renames.js";
import { prove } from "./proof.js";
import type { MovedModule } from "./renames.js";
import { type Rewrites, rewriteProject } from "./rewrite-project.js";
import { refuseAmbiguousScopes } from "./scoped-paths.js";
import { checkRoomForShims, shimChanges } from "./shims.js";

export interface MigrationOptions {
  /** Each is `"old.name=new.name"`, or the two names. */
  moves?: readonly (string | { from: string; to: string })[] | undefined;
  /** Gathers the project's top-level modules into this package. */
  into?: string | undefined;
  /** The path of a layout file. */
  layout?: string | undefined;
  style?: Style | undefined;
  strings?: StringMode | undefined;
  /** Leaves a module at each old name. */
  shims?: boolean | undefined;
  onProgress?: ((stage: string, done: number, total: number) => void) | undefined;
}

/** A migration that has been planned and proved. Nothing is on the disk until `changes` is written. */
export interface Migration {
  moves: MovedModule[];
  changes: ChangeSet;
  /** What needs a look, by kind, file and line. */
  notes: Note[];
  counts: { imports: number; uses: number; strings: number; otherReferences: number; provedImports: number };
  /** Set when the project looks written for another strategy than the one in force. */
  likelyStrategy: LikelyStrategy | undefined;
  /** The project as it will be, without its shims. */
  projectAfter: Project;
}

/** Plans a migration in memory and proves it. Throws a `PkgtreeError` for bad input and for a refusal. */
export function planMigration(project: Project, options: MigrationOptions): Migration {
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
  const context = createContext(map, files, {
    style,
    strings: options.strings ?? values.strings ?? "known",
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
  const withShims = { ...changes, files: [...changes.files, ...shims] };
  const shimmed = new Set(shims.map(({ path }) => path));
  const touched = files.filter((file) => rewrites.contents.has(file) || map.relocation.files.has(file));
  const notes = [
    ...clashes,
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
    notes: inReportOrder(notes),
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

function readRules(before: Resolver, { moves = [], into, layout }: MigrationOptions): Rule[] {
  const resolver = before.strategy.needsInit
    ? new Resolver(before.project, { strategy: "explicit-relative", python: before.standard })
    : before;
  const own = (rule: Rule) => ({ ...rule, module: before.findModule(rule.from) ?? rule.module });
  const fromLayout = layout === undefined ? undefined : readLayout(resolver, layout);
  const stated = moves.map((move) =>
    typeof move === "string" ? parseMove(resolver, move) : makeRule(resolver, move, `${move.from}=${move.to}`),
  );
  const defaults = [...(fromLayout?.matched ?? []), ...(into === undefined ? [] : gatherInto(before, into))];
  return mergeRules([...stated, ...(fromLayout?.stated ?? [])].map(own), defaults.map(own));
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

function inReportOrder(notes: readonly Note[]): Note[] {
  const kinds = Object.keys(NOTE_KINDS);
  const distinct = new Map(notes.map((note) => [`${note.file}:${note.line} ${note.kind} ${note.message}`, note]));
  return [...distinct.values()].sort(
    (a, b) =>
      kinds.indexOf(a.kind) - kinds.indexOf(b.kind) ||
      (a.file < b.file ? -1 : Number(a.file > b.file)) ||
      a.line - b.line,
  );
}
