import { isIdentifier, isKeyword, parentName, topName } from "../python/names.js";
import type { Resolver } from "../resolve/resolver.js";
import { isTestFile } from "../scan/module-files.js";
import type { PackageNode } from "../scan/package-tree.js";
import { parentPath } from "../scan/paths.js";
import { isLink } from "../scan/tree.js";
import { canEnter } from "./parent.js";
import type { StayReason } from "./plan.js";
import { isProgram } from "./programs.js";
import type { Links } from "./relations.js";
import { countInto, greatest } from "./tally.js";

/** Tools and servers look these up by name at the top of a project. */
const TOOL_FILES = new Set(
  (
    "setup manage noxfile toxfile fabfile dodo pavement versioneer ez_setup distribute_setup hatch_build pdm_build " +
    "sitecustomize usercustomize wsgi asgi locustfile conanfile runtests"
  ).split(" "),
);
/** Names of tool files that ordinary modules have too. */
const TOOL_FILES_UNLESS_IMPORTED = new Set(["conf", "tasks", "build", "bootstrap", "main", "app", "application"]);
const DJANGO_FOLDERS = /\.(?:management\.commands|templatetags|migrations)$/;
const DJANGO_APP_FILES = new Set(["models", "admin", "apps"]);

/** Parts a package's own modules into those that a plan may move and those that it may not. */
export function findMovable(
  resolver: Resolver,
  scope: PackageNode,
  links: Links,
  { isListed, into }: { isListed: boolean; into?: string | undefined },
) {
  const modules = scope.children.filter(({ kind }) => kind === "module");
  const fixed = new Map<PackageNode, StayReason>();
  const folders = new Map<string, number>();
  for (const module of modules) {
    const isKeptOut = into !== undefined && !canEnter(resolver, module, into);
    const reason =
      reasonToStay(resolver, module, links) ?? (isListed ? "listed" : isKeptOut ? "name-taken" : undefined);
    if (reason) fixed.set(module, reason);
    else countInto(folders, parentPath(module.file));
  }
  // A new package is one folder, and a module that left its root might no longer be shipped.
  const folder = greatest(folders, 1)[0]?.[0];
  for (const module of modules) {
    if (!fixed.has(module) && parentPath(module.file) !== folder) fixed.set(module, "other-folder");
  }
  return { movable: modules.filter((module) => !fixed.has(module)), fixed };
}

function reasonToStay(resolver: Resolver, { name, label, file }: PackageNode, links: Links): StayReason | undefined {
  const { project, standard } = resolver;
  const isTopLevel = name === label;
  const isImported = [...links.users.of(name)].some((user) => !isTestFile(user));
  if (!isIdentifier(label) || isKeyword(label)) return "not-importable";
  if (label.startsWith("__") && label.endsWith("__")) return "special-name";
  if (isTestFile(file)) return "test";
  if (isTopLevel && standard.precedence(name)) return "overridden";
  if (isTopLevel && (TOOL_FILES.has(label) || (TOOL_FILES_UNLESS_IMPORTED.has(label) && !isImported))) {
    return "tool-file";
  }
  if (DJANGO_FOLDERS.test(parentName(name))) return "tool-file";
  const usesDjango = () => [...links.uses.of(name)].some((used) => topName(used) === "django");
  if (!isTopLevel && DJANGO_APP_FILES.has(label) && usesDjango()) return "tool-file";
  if (!file.endsWith(".py")) return "no-source";
  if (isLink(project.tree, file)) return "link";
  if (resolver.findModule(name)?.file !== file) return "not-importable";
  const facts = project.sources.get(file);
  // In a package, a module of classes is there for outside users, whatever its guard shows off.
  const isLibrary = () => !isTopLevel && !facts.hasShebang && facts.outline.some(({ kind }) => kind === "class");
  const isRunOnly = !isImported && isProgram(facts) && !isLibrary();
  facts.release();
  return isRunOnly ? "script" : undefined;
}
