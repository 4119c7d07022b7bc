import { topName } from "../../python/names.js";
import { embeddedCode } from "../../references/values/code.js";
import { type Importer, NO_IMPORTER } from "../../resolve/importer.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile, moduleFileOf } from "../../scan/module-files.js";
import { baseName, isOutside, parentPath } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import { isLoaderName, isModelLabel, isTaskName } from "../frameworks/kept-names.js";
import type { Context } from "./context.js";
import type { MovedModule, Renames, Rewrite } from "./files/renames.js";
import { rewriteReferences } from "./imports/rewrite-imports.js";
import { mapDottedName } from "./names/map-name.js";
import { rewriteStrings } from "./names/rewrite-strings.js";
import { Unit } from "./unit.js";

/** The migration as the rewriters of documents and settings see it. */
export function renamesOf(context: Context, keepsOldNames: boolean): Renames {
  const { relocation, before } = context.map;
  const exists = (path: string) => kindOf(before.project.tree, path) !== undefined;
  const renames: Renames = {
    modules: movedModules(context),
    createdPackages: relocation.createdPackages,
    keepsOldNames,
    rewritesLikelyNames: context.strings === "all",
    name: (dotted, near) => mapDottedName(context, importerNear(before, dotted, near), dotted),
    path: (old) => (relocation.moveOf(old) && exists(old) ? relocation.newPath(old) : undefined),
    exists,
    isMentionedIn: (text) => context.mentions.test(text),
    isLoaderName: (path) => isLoaderName(context.map, path),
    belongsToFramework: (name, isOpen, file) =>
      isTaskName(context.map, name, isOpen, file) || isModelLabel(context.map, name, file),
    code: (code, file, hostLine, isShown) => rewriteCode(context, renames, code, file, { hostLine, isShown }),
    choiceAt(file, line) {
      if (context.decisions.isRejected(file, line)) return "--reject";
      const isAccepted = context.strings !== "all" && context.decisions.verdictOn(file, line, "likely") === "rewrite";
      return isAccepted ? "--accept" : undefined;
    },
    isLoaded: context.finder.settings.isLoaded,
  };
  return renames;
}

/** Two members of a workspace may each have a module of one name. A file means that of its own member. */
function importerNear(resolver: Resolver, dotted: string, near: string | undefined): Importer {
  const file = resolver.project.members.length > 1 ? resolver.findModuleNear(topName(dotted), near)?.file : undefined;
  return file === undefined || isOutside(file) ? NO_IMPORTER : resolver.importerOf(file);
}

interface Host {
  /** The module whose docstring or string holds the code. */
  unit?: Unit | undefined;
  hasDoctests?: boolean;
  /** The line of the file on which a line of the code stands. */
  hostLine?: ((line: number) => number) | undefined;
  /** Whether a line of the code is an example that nothing runs. */
  isShown?: ((line: number) => boolean) | undefined;
}

/** Rewrites embedded Python with the same mechanism as a file. */
export function rewriteCode(
  context: Context,
  renames: Renames,
  code: string,
  file: string,
  around: Host = {},
): Rewrite {
  const { unit: host, hasDoctests = false, isShown = () => false } = around;
  if (!context.mentions.test(code)) return { edits: [], notes: [] };
  // The host follows its own imports into doctests, and not into other blocks of code.
  const binds = (name: string) =>
    host?.facts.topLevel.bindings
      .get(name)
      ?.some((binding) => hasDoctests || binding.kind !== "import" || binding.statement.from || binding.name.alias) ??
    false;
  const importer = host?.importer ?? NO_IMPORTER;
  const unit = new Unit(
    context,
    embeddedCode(context.map.before, file, code, importer, { binds, lineOf: around.hostLine }),
  );
  const { source } = unit;
  rewriteReferences(unit, true);
  const strings = context.finder.inCode(unit.code);
  // In an example no value flows anywhere, and a name that is spelled exactly is meant, unless as a group of entry points.
  const names = strings.names.map((name) =>
    name.role !== "prose" &&
    name.name.includes(".") &&
    (name.attributes.length > 0 || !code.includes("entry_points")) &&
    isShown(source.lineOf(name.node.start))
      ? { ...name, evidence: "certain" as const }
      : name,
  );
  rewriteStrings(unit, { ...strings, names }, renames);
  const isAscii = source.bytes.length === code.length;
  const index = (offset: number) => (isAscii ? offset : source.slice(0, offset).length);
  return {
    edits: unit.edits.map(({ start, end, text }) => ({ start: index(start), end: index(end), text })),
    // An example's computed names are not the project's.
    notes: unit.notes
      .filter(({ kind }) => kind !== "computed-name")
      .map((note) => (isShown(note.line) ? { ...note, kind: "mention" } : note)),
  };
}

function movedModules({ map }: Context): MovedModule[] {
  const { before, after, relocation } = map;
  const modules = new Map<string, MovedModule>();
  for (const [fromPath, toPath] of relocation.folders) {
    const [from, to] = [before.naming.ofFolder(fromPath).name, after.naming.ofFolder(toPath).name];
    const module = from && before.findModule(from);
    if (module && module.kind !== "module" && !before.isDataFolder(module))
      modules.set(from, { from, to, isPackage: true, fromPath, toPath });
  }
  for (const [fromPath, toPath] of relocation.files) {
    if (!moduleFileOf(baseName(fromPath)) || isInitFile(fromPath)) continue;
    const [from, to] = [before.naming.ofFile(fromPath).name, after.naming.ofFile(toPath).name];
    const isNamed =
      relocation.pathMoves.has(fromPath) || modules.has(before.naming.ofFolder(parentPath(fromPath)).name);
    if (isNamed && (!modules.has(from) || fromPath.endsWith(".py")))
      modules.set(from, { from, to, isPackage: false, fromPath, toPath });
  }
  return [...modules.values()];
}
