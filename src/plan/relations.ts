import type { ImportGraph } from "../graph/graph.js";
import { runsAtLoad } from "../python/lexer/import-context.js";
import { leafName, topName } from "../python/names.js";
import { locationOf } from "../resolve/module.js";
import { descendantsOf, type PackageNode } from "../scan/package-tree.js";

/** A relation between names, with an empty set for those that it does not mention. */
export class Relation {
  private readonly sets = new Map<string, Set<string>>();

  add(from: string, to: string): void {
    this.sets.set(from, (this.sets.get(from) ?? new Set<string>()).add(to));
  }

  of(from: string): ReadonlySet<string> {
    return this.sets.get(from) ?? new Set();
  }
}

/** The imports that touch the children of one package. A subpackage stands for everything inside it. */
export interface Links {
  /** Each child's siblings that it imports, at any time. */
  imports: Relation;
  /** Those that it imports while it loads. */
  loads: Relation;
  /** Every module that a child imports, in the project or not. */
  uses: Relation;
  /** Every file that imports a child. */
  users: Relation;
  /** The first component of every import that leads out of the project, and the one at which any leads nowhere. */
  foreignNames: Set<string>;
}

export function readLinks({ resolver, files }: ImportGraph, scope: PackageNode): Links {
  const owners = new Map<string | undefined, string>();
  for (const child of scope.children) {
    for (const { file } of [child, ...descendantsOf(child)]) owners.set(file, child.name);
  }
  const links: Links = {
    imports: new Relation(),
    loads: new Relation(),
    uses: new Relation(),
    users: new Relation(),
    foreignNames: new Set(),
  };
  for (const file of files) {
    const importer = owners.get(file);
    for (const { statement, name, target } of resolver.importsOf(file)) {
      const written = statement.from?.level ? undefined : (statement.from?.module ?? name.name);
      const module = target.status === "found" ? target.module : undefined;
      if (written && module?.origin !== "project") links.foreignNames.add(topName(written));
      if (target.status === "not-found" && "name" in target.miss) links.foreignNames.add(leafName(target.miss.name));
      // `from package import name` may be an optional import of a submodule that is not there.
      if (target.status === "found" && !target.isModule && locationOf(target.module) === scope.file) {
        links.foreignNames.add(name.name);
      }
      const imported = module && owners.get(locationOf(module));
      const used = module?.name ?? written;
      if (imported !== undefined && imported === importer) continue;
      if (imported) links.users.add(imported, file);
      if (importer && used && used !== "__future__") links.uses.add(importer, used);
      if (importer && imported) {
        links.imports.add(importer, imported);
        if (runsAtLoad(statement.context)) links.loads.add(importer, imported);
      }
    }
  }
  return links;
}
