import { isIdentifier, isKeyword, parentName, topName } from "../python/names.js";
import type { PythonFile } from "../python/python-file.js";
import { isScript } from "../resolve/importer.js";
import type { Resolver } from "../resolve/resolver.js";
import { isTestFile } from "../scan/module-files.js";
import type { PackageNode } from "../scan/package-tree.js";
import { parentPath } from "../scan/paths.js";
import { isLink } from "../scan/tree.js";
import type { Links } from "./links.js";
import type { StayReason } from "./plan.js";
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
const PROGRAM = /^(?:print|main|sys\.exit|\w+\.(?:run|mainloop))\(|\bsys\.argv\b|\.parse_args\(/;
const DJANGO_APP_FILES = new Set(["models", "admin", "apps"]);

/** Django finds commands and template tags by listing these packages. */
export function isListedByFramework(packageName: string): boolean {
  return /\.(?:management\.commands|templatetags)$/.test(packageName);
}

/** Parts a package's own modules into those that a plan may move and those that it may not. */
export function findMovable(resolver: Resolver, scope: PackageNode, links: Links) {
  const modules = scope.children.filter(({ kind }) => kind === "module");
  const fixed = new Map<PackageNode, StayReason>();
  const folders = new Map<string, number>();
  for (const module of modules) {
    const reason = reasonToStay(resolver, module, links);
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
  if (isListedByFramework(parentName(name))) return "tool-file";
  const usesDjango = () => [...links.uses.of(name)].some((used) => topName(used) === "django");
  if (!isTopLevel && DJANGO_APP_FILES.has(label) && usesDjango()) return "tool-file";
  if (!file.endsWith(".py")) return "no-source";
  if (isLink(project.tree, file)) return "link";
  if (resolver.findModule(name)?.file !== file) return "not-importable";
  const facts = project.sources.get(file);
  // A module that lists its public names is a library with a self-test, though its users may live elsewhere.
  const isRunOnly =
    !isImported && (facts.hasShebang || ((isScript(project, file) || isBareScript(facts)) && !facts.topLevel.all));
  facts.release();
  return isRunOnly ? "script" : undefined;
}

/** An old script often has no `__main__` guard. A library also makes calls as it loads, to register what it defines. */
function isBareScript({ outline, source }: PythonFile): boolean {
  // What is left of a moved module only warns, and passes the names on.
  if (source.bytes.includes("DeprecationWarning")) return false;
  const defines = outline.some(({ kind }) => kind === "def" || kind === "class");
  return outline.some((statement) => {
    const isLoop = statement.kind === "compound" && ["for", "while", "with"].includes(statement.keyword);
    const isPrint = statement.kind === "expression" && statement.keyword === "print";
    const isCall = statement.kind === "expression" && !statement.keyword && statement.values[0]?.kind === "call";
    if (isPrint || (!defines && (isLoop || isCall))) return true;
    return (
      (isCall || isLoop || statement.kind === "assign") && PROGRAM.test(source.slice(statement.start, statement.end))
    );
  });
}
