import { basename } from "node:path";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { joinNames, leafName } from "../python/names.js";
import { hasInit, modulesIn } from "../scan/module-files.js";
import { joinPath, parentPath } from "../scan/paths.js";
import { readShim } from "../scan/shims.js";
import { formatPythonVersion, isStandardAnywhere, StandardLibrary } from "../scan/standard-library.js";
import { nearest } from "../suggest.js";
import type { Importer } from "./importer.js";
import { ancestryOf, type Miss, type Module, sourceFileOf } from "./module.js";
import type { Resolver } from "./resolver.js";
import type { PlacedEdit, SearchPath } from "./search-path.js";
import { lendsItsName } from "./unseen-names.js";

export interface MissExplanation {
  /** The cause, in the words of Python's own error where it has any. */
  reason: string;
  /** The near name. */
  suggestion: string | undefined;
  /** What to try. */
  hint: string | undefined;
  /** Whether the import may work all the same, because something on its way cannot be known statically. */
  uncertain: boolean;
}

export function explainMiss(
  resolver: Resolver,
  importer: Importer,
  statement: ImportStatement,
  miss: Miss,
): MissExplanation {
  const plain = { suggestion: undefined, hint: undefined, uncertain: false };
  if (!("name" in miss)) {
    if (miss.reason === "beyond-top") return { ...plain, reason: "attempted relative import beyond top-level package" };
    const hint = projectIsPackage(resolver) ?? "Only a module inside a package can use a relative import.";
    return { ...plain, reason: "attempted relative import with no known parent package", hint };
  }
  const { name, parent } = miss;
  const path = parent ? resolver.finder.packagePath(parent) : resolver.sysPaths.at(importer.file, statement.start);
  const near = nearest(leafName(name), namesOn(resolver, path, parent));
  const shimHint = parent && hintThroughShim(resolver, parent, name);
  if (shimHint) return { ...plain, reason: `no file for '${name}'`, hint: shimHint, uncertain: true };
  const isHooked = parent !== undefined && ancestryOf(parent).some((module) => installsModules(resolver, module));
  return {
    reason: `no module named '${name}'${miss.reason === "not-a-package" ? `; '${parent?.name}' is not a package` : ""}`,
    suggestion: near && joinNames(parent?.name ?? "", near),
    hint: isHooked
      ? `${parent?.name} changes sys.modules or sys.meta_path as it runs, and may supply it that way.`
      : hintFor(resolver, importer, name, parent),
    uncertain:
      isHooked || doubtsAbout(resolver, importer, statement, miss).some(({ change }) => change.kind === "unknown"),
  };
}

/** The path edits that bear on an import and that could not be evaluated, or only on an assumption. */
export function doubtsAbout(
  resolver: Resolver,
  importer: Importer,
  statement: ImportStatement,
  outcome: Miss | Module,
): PlacedEdit[] {
  const isMiss = "reason" in outcome;
  if (isMiss && !("name" in outcome)) return [];
  const { file } = importer;
  const packages = outcome.parent ? ancestryOf(outcome.parent) : [];
  const usesSysPath =
    !statement.from?.level &&
    (isMiss ? !outcome.parent : !resolver.standard.precedence(packages[0]?.name ?? outcome.name));
  const paths = [
    usesSysPath ? resolver.sysPaths.at(file, statement.start) : undefined,
    usesSysPath && isMiss && file !== undefined ? resolver.lastResortAt(importer, file, statement.start) : undefined,
    ...packages.map((module) => resolver.finder.packagePath(module)),
  ];
  return paths.flatMap((path) => path?.doubts ?? []);
}

function hintThroughShim({ project }: Resolver, parent: Module, name: string): string | undefined {
  const file = parent.origin === "project" ? sourceFileOf(parent) : undefined;
  const shim = file === undefined ? undefined : readShim(project.sources.get(file).source);
  return shim && `${file} is a shim, which supplies it as it runs: use ${shim.newName}.${leafName(name)}.`;
}

const ENTERS_MODULES =
  /\bsys\.meta_path\b|\bsys\.modules(?:\[[^\n]{0,200}\]\s*=[^=]|\.(?:setdefault|update)\()|\)\.install\(\)/;

const installers = new WeakMap<Module, boolean>();

/** Whether a module may supply submodules that have no file. */
export function installsModules(resolver: Resolver, module: Module): boolean {
  const installs = installers.get(module) ?? entersModules(resolver, module);
  installers.set(module, installs);
  return installs;
}

function entersModules(resolver: Resolver, module: Module): boolean {
  const file = sourceFileOf(module);
  // A compiled module may register submodules of its own. Those of the standard library are all listed.
  if (module.origin === "stdlib") return false;
  if (!file) return module.kind === "module" && module.file !== undefined;
  const { sources } = resolver.project;
  if (ENTERS_MODULES.test(sources.get(file).source.text)) return true;
  // A helper may do it, if it is given the module's name or spells that itself.
  const isLent = lendsItsName(sources.get(file));
  const ownName = new RegExp(`["']${module.name.replace(/\W/g, ".")}\\.?["']`);
  const helpers = resolver
    .importsOf(file)
    .flatMap(
      ({ target }) =>
        (target.status === "found" && target.module.origin !== "stdlib" && sourceFileOf(target.module)) || [],
    );
  return [...new Set(helpers)].some((helper) => {
    const { source } = sources.get(helper);
    if (isLent) return ENTERS_MODULES.test(source.text);
    const addsFinder = source.bytes.includes("_path.") && /\bsys\.meta_path\.(?:append|insert)/.test(source.text);
    return addsFinder && ownName.test(source.text);
  });
}

function namesOn(resolver: Resolver, path: SearchPath | undefined, parent: Module | undefined): string[] {
  return (path?.entries ?? []).flatMap((entry) => {
    if (entry.kind === "folder") return [...modulesIn(resolver.project.tree, entry.folder).keys()].sort();
    if (entry.kind === "standard-names") return resolver.standard.namesIn(parent?.name ?? "");
    return entry.name.split(".")[parent?.name.split(".").length ?? 0] ?? [];
  });
}

function projectIsPackage({ project }: Resolver): string | undefined {
  return hasInit(project.tree, "") ? "The project folder is itself a package: give its parent with -C." : undefined;
}

function hintFor(resolver: Resolver, importer: Importer, name: string, parent: Module | undefined): string | undefined {
  const { project, standard } = resolver;
  if (parent && resolver.members.find(parent, leafName(name)).kind === "definition") {
    return `${leafName(name)} is a name inside ${parent.name}, not a module: use from ${parent.name} import ${leafName(name)}.`;
  }
  if (!parent && importer.packageName && importer.file !== undefined) {
    const sibling = resolver.finder.findChild(resolver.enclosingPackage(importer, 0), name)?.file;
    if (sibling && sibling !== importer.file) {
      return `${sibling} is beside the importer, where Python 2 would find it: try --strategy implicit-relative.`;
    }
  }
  if (isStandardAnywhere(name)) {
    if (parent && parent.origin !== "stdlib")
      return `${parent.file ?? parent.name} hides the standard package of that name.`;
    if (standard.has(name))
      return "It is a standard module that this build of Python lacks; it may belong to another platform.";
    const isOld = !new StandardLibrary(undefined).has(name);
    return `It is a standard module in ${isOld ? "Python 2" : "other versions"}, but not in Python ${formatPythonVersion(standard.version)}.`;
  }
  if (parent) return undefined;
  if (name === basename(project.dir) && hasInit(project.tree, "")) return projectIsPackage(resolver);
  const folder = nearbyFolderWith(resolver, importer, name);
  if (folder) return `${folder}/ has it, but is not on the path: add --root ${folder} --root . if it should be.`;
  if (resolver.strategy.name === "scoped-path" && importer.file !== undefined)
    return "If an importer of this file calls addpack, name it with --via.";
  return project.environment
    ? undefined
    : "No environment was found, so installed packages are unknown: name one with --python.";
}

const USUAL_ROOTS = ["lib", "libs", "src", "vendor", "third_party", "python", "app", "apps", "scripts"];

/** Looks only in the usual places, since one lookup must not scan the project. */
export function nearbyFolderWith({ project }: Resolver, importer: Importer, name: string): string | undefined {
  const { tree } = project;
  for (const around of [parentPath(parentPath(importer.file ?? "")), ""]) {
    const entries = tree.list(around)?.entries;
    for (const leaf of USUAL_ROOTS) {
      const folder = entries?.has(leaf) && joinPath(around, leaf);
      if (folder && !hasInit(tree, folder) && modulesIn(tree, folder).has(name)) return folder;
    }
  }
  return undefined;
}
