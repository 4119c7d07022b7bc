import { badInput } from "../../errors.js";
import { isIdentifier, isKeyword, joinNames, leafName, topName } from "../../python/names.js";
import { isScript } from "../../resolve/importer.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isTestFile, modulesIn } from "../../scan/module-files.js";
import { isOutside, isWithin, parentPath } from "../../scan/paths.js";
import { scanProject } from "../../scan/scan.js";
import { checkNewName, type Rule } from "./move-rule.js";
import { destinationAtPath } from "./named-paths.js";

/** Found by name or place by some tool, so they stay where they are. */
const TOOLING = new Set(
  (
    "setup conftest manage noxfile fabfile dodo pavement toxfile versioneer ez_setup distribute_setup sitecustomize " +
    "usercustomize __main__ __init__ test tests testing doc docs example examples benchmarks"
  ).split(" "),
);

export function isTooling(module: Module): boolean {
  const leaf = leafName(module.name);
  return TOOLING.has(leaf) || isTestFile(`${leaf}.py`);
}

const scannedPaths = new WeakMap<Resolver, Set<string>>();

/** Every scanned file that is or may be a module, and the folders around them. */
function pathsOf(resolver: Resolver): Set<string> {
  let paths = scannedPaths.get(resolver);
  if (!paths) {
    const { sources, others } = scanProject(resolver.project);
    paths = new Set([...sources, ...others.filter((file) => /\.(?:so|pyd)$/.test(file))]);
    for (const path of paths) paths.add(parentPath(path));
    scannedPaths.set(resolver, paths);
  }
  return paths;
}

/** The project's own modules directly inside a package, or at the top for "". */
export function ownModulesIn(resolver: Resolver, parent: string): Module[] {
  const { roots, tree } = resolver.project;
  const folders = parent ? (resolver.findModule(parent)?.portions ?? []) : roots;
  const leaves = new Set(folders.flatMap((folder) => [...modulesIn(tree, folder).keys()]));
  return [...leaves].sort().flatMap((leaf) => {
    const isImportable = isIdentifier(leaf) && !isKeyword(leaf) && leaf !== "__init__";
    const module = isImportable ? resolver.findModule(joinNames(parent, leaf)) : undefined;
    const path = module?.file ?? module?.portions[0];
    return module?.origin === "project" && path && !isOutside(path) && pathsOf(resolver).has(path) ? [module] : [];
  });
}

/** The rules for `--into`: the library goes, and tests, docs, tool files and scripts that nothing imports stay. */
export function gatherInto(resolver: Resolver, written: string): Rule[] {
  const { project } = resolver;
  const where = `--into ${written}`;
  const folder = /[/\\]/.test(written) ? destinationAtPath(project, written, where) : undefined;
  const packageName = folder?.name && !folder.kind ? folder.name : written;
  checkNewName(packageName, where);
  const imported = new Set<string>();
  for (const file of scanProject(project).sources) {
    for (const { target } of resolver.importsOf(file)) {
      if (target.status === "found" && target.module.file !== file)
        imported.add((ancestryOf(target.module)[0] as Module).name);
    }
  }
  const rules = ownModulesIn(resolver, "")
    .filter((module) => !isTooling(module) && (module.kind === "module" || module.name !== topName(packageName)))
    .filter((module) => !project.roots.some((root) => module.portions.some((folder) => isWithin(root, folder))))
    .filter(
      (module) =>
        imported.has(module.name) ||
        module.kind === "package" ||
        (module.kind === "module" && !runsAsScript(resolver, module)),
    )
    .map((module) => ({
      from: module.name,
      to: `${packageName}.${module.name}`,
      module,
      where,
      ...(folder && { root: folder.root }),
    }));
  if (rules.length === 0) throw badInput(`${where}: the project has no top-level module to gather`);
  return rules;
}

/** An old script often has no `__main__` guard, and simply does its work at the top level. */
function runsAsScript({ project }: Resolver, module: Module): boolean {
  const file = sourceFileOf(module);
  if (!file) return false;
  const acts = project.sources.get(file).outline.some((statement) => {
    if (statement.kind === "compound") return ["for", "while", "with"].includes(statement.keyword);
    return (
      statement.kind === "expression" &&
      statement.keyword !== "@" &&
      statement.keyword !== "del" &&
      statement.values[0]?.kind !== "string"
    );
  });
  return acts || isScript(project, file);
}
