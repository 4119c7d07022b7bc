import type { ImportGraph } from "../graph/graph.js";
import { findReferences } from "../references/find.js";
import { pathSites } from "../references/paths/path-sites.js";
import type { Resolver } from "../resolve/resolver.js";
import { isTestFile } from "../scan/module-files.js";
import type { PackageNode } from "../scan/package-tree.js";
import { parentPath } from "../scan/paths.js";

/** Django, Alembic, Ansible and Airflow find the members of these by listing them. */
const LISTED_BY_CONVENTION =
  /(?:^|\.)(?:\w*migrations|management\.commands|templatetags|(?:alembic|migrations)\.versions|\w+_plugins|dags)$/;
const LOADERS = [
  "import_module",
  "__import__",
  "iter_modules",
  "spec_from_file_location",
  "load_source",
  "load_module",
];

/** Returns a test of whether a package's members are found by listing its folder, or by adding to its name. */
export function listedTest({ resolver, files }: ImportGraph): (node: PackageNode) => boolean {
  const loaders = files.filter((file) => !isTestFile(file) && loadsModules(resolver, file));
  const folders = new Set(loaders.flatMap((file) => foldersListedIn(resolver, file)));
  return ({ name, label, file, children }) => {
    const member = children.find(({ kind }) => kind === "module");
    if (LISTED_BY_CONVENTION.test(name) || (member && folders.has(parentPath(member.file)))) return true;
    if (!name) return false;
    const python = loaders.filter((each) => parentPath(each) === parentPath(file) || mentions(resolver, each, label));
    const subject = { words: [label], packages: [label], kinds: ["pattern"], prose: false } as const;
    return findReferences(resolver, subject, { python, others: [], untouchable: [] }).some(
      ({ role, module }) => role === "import" && module === name,
    );
  };
}

function mentions({ project }: Resolver, file: string, ...words: string[]): boolean {
  const facts = project.sources.get(file);
  const isMentioned = words.some((word) => facts.source.bytes.includes(word));
  facts.release();
  return isMentioned;
}

function loadsModules(resolver: Resolver, file: string): boolean {
  return mentions(resolver, file, ...LOADERS);
}

/** A walk would find the members of new packages too. */
function foldersListedIn(resolver: Resolver, file: string): string[] {
  if (!mentions(resolver, file, "iter_modules", "listdir", "scandir", "iterdir", "glob")) return [];
  return pathSites(resolver, file).flatMap(({ usage, target }) => {
    const folder = target.includes("*") ? parentPath(target) : target;
    return usage === "entries" || usage === "modules" ? [folder] : [];
  });
}
