import { badInput } from "../errors.js";
import { iniValues } from "../formats/ini.js";
import { valueAt } from "../formats/toml-file.js";
import { isDottedName, isKeyword, isWithinName, joinNames, lineage, topName } from "../python/names.js";
import type { Resolver } from "../resolve/resolver.js";
import { isTestFile } from "../scan/module-files.js";
import type { PackageNode } from "../scan/package-tree.js";
import { baseName, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { isStandardAnywhere } from "../scan/standard-library.js";
import { optionalText } from "../scan/text-file.js";
import { isLink } from "../scan/tree.js";
import { isProgram } from "./programs.js";
import type { Links } from "./relations.js";

/** Folders of Python files that are run or collected where they lie. */
const NOT_LIBRARY = /^(?:tests?|testing|docs?|examples?|benchmarks?|scripts?|bin|tools|migrations|alembic)$/;

export function checkParent({ standard }: Resolver, into: string): void {
  if (!isDottedName(into) || into.split(".").some((part) => isKeyword(part) || /^__\w*__$|^__$/.test(part))) {
    throw badInput(`--into is "${into}", which cannot be the name of a package`, "Give a name such as shop.");
  }
  if (isStandardAnywhere(topName(into)) || standard.precedence(topName(into))) {
    throw badInput(`--into is "${into}", and ${topName(into)} is a standard module`, "Choose another name.");
  }
}

export function fileOfParent(resolver: Resolver, into: string): string | null {
  const modules = lineage(into).map((name) => resolver.findModule(name));
  const file = modules.find((module) => module?.origin === "project" && module.kind === "module")?.file;
  if (file === undefined) return null;
  if (file.endsWith(".py") && !isProgram(resolver.project.sources.get(file))) return file;
  throw badInput(
    `--into is "${into}", and such a package would hide ${file}`,
    "Choose another name, or rename that file.",
  );
}

/** Whether a module or package can go directly into `into`: it is not on the way there, and its name is free. */
export function canEnter(resolver: Resolver, { name, label }: PackageNode, into: string): boolean {
  return !isWithinName(into, name) && resolver.findModule(joinNames(into, label)) === undefined;
}

/** The packages beside the modules that are part of the library, and go under the parent with them. */
export function libraryPackages(resolver: Resolver, scope: PackageNode, links: Links, into: string): string[] {
  const isImported = (name: string) => [...links.users.of(name)].some((user) => !isTestFile(user));
  return scope.children
    .filter(({ kind, name, label }) => isImported(name) || (kind === "package" && !NOT_LIBRARY.test(label)))
    .filter((node) => (node.kind === "package" || node.kind === "namespace") && canEnter(resolver, node, into))
    .filter(({ label, file }) => !/^tests?$/.test(label) && !isLink(resolver.project.tree, parentPath(file)))
    .map(({ name }) => name);
}

/** A parent for a flat project: the name of its distribution, or else of its folder. */
export function suggestParent(resolver: Resolver, links: Links): string {
  const { project } = resolver;
  const names = [distributionOf(project) ?? "", baseName(project.dir.replaceAll("\\", "/")), "app"].map((name) =>
    name
      .toLowerCase()
      .replace(/[-_](?:v?\d[\w.]*|main|master|trunk)$/, "")
      .replace(/[^a-z\d]+/g, "_")
      .replace(/^[_\d]+|_$/g, ""),
  );
  const isFree = (name: string) => {
    const module = resolver.findModule(name);
    if (module?.origin === "project") return module.kind !== "module";
    return isDottedName(name) && !isKeyword(name) && !isStandardAnywhere(name) && !links.foreignNames.has(name);
  };
  const fit = names.filter((name) => name && name !== "src" && !NOT_LIBRARY.test(name));
  return fit.flatMap((name) => [name, `${name}_lib`]).find(isFree) ?? "library";
}

function distributionOf({ settings, tree }: Project): string | undefined {
  const pyproject = settings.pyproject?.table;
  const stated = valueAt(pyproject, "project", "name") ?? valueAt(pyproject, "tool", "poetry", "name");
  if (typeof stated === "string") return stated;
  const configured = iniValues(optionalText(tree, "setup.cfg") ?? "").get("metadata");
  const call = /\bsetup\([\s\S]*?\bname\s*=\s*["']([\w.-]+)["']/.exec(optionalText(tree, "setup.py") ?? "");
  return configured?.get("name") ?? call?.[1];
}
