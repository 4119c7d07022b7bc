import type { ImportStatement } from "../python/lexer/import-statement.js";
import { leafName, topName } from "../python/names.js";
import { ancestryOf, type Module } from "../resolve/module.js";
import { hasInit, modulesIn } from "../scan/module-files.js";
import { baseName, joinPath, parentPath } from "../scan/paths.js";
import { optionalText } from "../scan/text-file.js";
import type { FileTree } from "../scan/tree.js";
import type { CheckContext } from "./rule.js";

const usedNamespaces = new WeakMap<CheckContext, Set<string>>();

/**
 * Whether installing a package could supply a name that is missing under `parent`. It could under a bare folder,
 * such as `docker/`, because an installed package wins over one; unless the project imports its own modules from it.
 */
export function isMaybeInstalled(context: CheckContext, parent: Module | undefined): boolean {
  if (!parent) return true;
  if (!ancestryOf(parent).every(({ kind }) => kind === "namespace")) return false;
  return (
    parent.origin !== "project" ||
    !namespacesInUse(context).has(parent.name) ||
    SHARED_NAMESPACES.test(parent.name) ||
    context.missing.sharesNamespace(parent.name)
  );
}

/** Many distributions put their packages into these. */
const SHARED_NAMESPACES =
  /^(?:google|azure|zope|plone|collective|sphinxcontrib|backports|jaraco|opentelemetry)(?:\.|$)/;

function namespacesInUse(context: CheckContext): Set<string> {
  const names = usedNamespaces.get(context) ?? findNamespacesInUse(context);
  usedNamespaces.set(context, names);
  return names;
}

function findNamespacesInUse({ files, resolver }: CheckContext): Set<string> {
  const found = new Map<Module, Set<string>>();
  const missed = new Map<Module, Set<string>>();
  const add = (names: typeof found, namespace: Module, name: string) => {
    if (namespace.kind === "namespace") names.set(namespace, (names.get(namespace) ?? new Set<string>()).add(name));
  };
  for (const file of files) {
    for (const { target } of resolver.importsOf(file)) {
      if (target.status === "not-found") {
        if ("parent" in target.miss && target.miss.parent) add(missed, target.miss.parent, target.miss.name);
      } else if (target.module.file !== undefined) {
        for (let at = target.module.parent; at; at = at.parent) add(found, at, target.module.name);
      }
    }
  }
  // A folder beside a script may be named after the library that it is for, and match one import by chance.
  const isOwn = ([namespace, names]: [Module, Set<string>]) =>
    resolver.project.roots.includes(namespace.base ?? "") || names.size >= (missed.get(namespace)?.size ?? 0);
  return new Set([...found].filter(isOwn).map(([{ name }]) => name));
}

/** A file outside any package may well be run from its own folder, where a neighbour would win over another's module. */
export function mayMeanNeighbour({ project: { tree } }: CheckContext, file: string, module: Module): boolean {
  const [top] = ancestryOf(module) as [Module];
  const folder = parentPath(file);
  return top.origin !== "project" && !hasInit(tree, folder) && modulesIn(tree, folder).has(top.name);
}

/** Django's `manage.py` puts its own folder on the path, even where that has an `__init__.py`. */
export function isDjangoHome(tree: FileTree, folder: string): boolean {
  return /\bdjango\b/.test(optionalText(tree, joinPath(folder, "manage.py")) ?? "");
}

/** Whether such a folder around a file holds a top-level name. */
export function isInDjangoHome({ project: { tree } }: CheckContext, file: string, name: string): boolean {
  for (let folder = parentPath(file); folder !== ""; folder = parentPath(folder))
    if (modulesIn(tree, folder).has(name) && isDjangoHome(tree, folder)) return true;
  return false;
}

const ANY_NAME = "*";
const setFromOutside = new WeakMap<Module, Set<string>>();

/** Whether an importer of the module assigns the name, as in `settings.DEBUG = True`. */
export function isSetFromOutside(context: CheckContext, module: Module, name: string): boolean {
  const names = setFromOutside.get(module) ?? findSetFromOutside(context, module);
  setFromOutside.set(module, names);
  return names.has(name) || names.has(ANY_NAME);
}

function findSetFromOutside({ index, project }: CheckContext, module: Module): Set<string> {
  const holder = `\\b${leafName(module.name)}`;
  const assignment = new RegExp(`${holder}\\.([\\w\\x80-\\uffff]+) *=[^=]|\\bsetattr\\((?:[\\w.]*\\.)?${holder},`, "g");
  const assignedIn = (file: string) => [...project.sources.get(file).source.text.matchAll(assignment)];
  return new Set(
    index
      .holdersOf(module.file ?? "")
      .flatMap(assignedIn)
      .map(([, name = ANY_NAME]) => name),
  );
}

/** A `__main__.py` that imports the package around it is run with `-m`, so that its own folder is not on the path. */
export function isRunAsModule({ resolver, project }: CheckContext, file: string): boolean {
  const [top] = baseName(file) === "__main__.py" ? resolver.importerOf(file).packageParts : [];
  const namesTop = ({ from, names }: ImportStatement) =>
    from?.level || topName(from?.module ?? names[0]?.name ?? "") === top;
  return top !== undefined && project.sources.get(file).imports.some(namesTop);
}
