import type { Module } from "../resolve/module.js";
import type { Resolver } from "../resolve/resolver.js";
import { isWithin } from "../scan/paths.js";
import { type Requirements, readRequirements } from "../scan/requirements.js";
import type { ImportGraph } from "./graph.js";
import { UnknownPaths } from "./unknown-paths.js";

interface Uses {
  files: Set<string>;
  isGuarded: boolean;
}

/** What the project as a whole says of the top-level names that it imports and that are nowhere on the path. */
export class MissingPackages {
  readonly unknownPaths: UnknownPaths;
  private readonly uses = new Map<string, Uses>();
  private readonly wrapped = new Set<string>();
  private readonly verdicts = new Map<string, boolean>();
  private readonly resolver: Resolver;
  private readonly requirements: Requirements;

  constructor({ resolver, files }: ImportGraph) {
    this.resolver = resolver;
    this.unknownPaths = new UnknownPaths({ resolver, files });
    this.requirements = readRequirements(resolver.project);
    for (const file of files) {
      for (const { statement, name: imported, target } of resolver.importsOf(file)) {
        if (target.status === "found" || !("name" in target.miss) || target.miss.parent) continue;
        const { name } = target.miss;
        const uses = this.uses.get(name) ?? { files: new Set(), isGuarded: false };
        uses.isGuarded ||= statement.context.guarded;
        this.uses.set(name, uses).get(name)?.files.add(file);
        if (!file.includes(name)) continue;
        const nearby = this.nearbyNamesake(file, name);
        const isBare = !statement.from && imported.name === name;
        const isAround = nearby?.portions.some((folder) => isWithin(file, folder));
        if (nearby?.file === file || (isBare && isAround)) this.wrapped.add(name);
      }
    }
  }

  importerCount(name: string): number {
    return this.uses.get(name)?.files.size ?? 0;
  }

  isDeclared(name: string): boolean {
    return this.requirements.all.has(name.toLowerCase());
  }

  /** Whether a dependency is named as a part of this namespace, as `acme-core` is of `acme`. */
  sharesNamespace(name: string): boolean {
    const prefix = `${name.toLowerCase().replaceAll(".", "_")}_`;
    return [...this.requirements.all].some((each) => each.replaceAll(".", "_").startsWith(prefix));
  }

  /** A module of the project has the same name, and is itself written against the package. */
  isWrapped(name: string): boolean {
    return this.wrapped.has(name);
  }

  /** The project can do without it: it guards an import of it, or lists it as an extra. */
  isOptional(name: string): boolean {
    return this.uses.get(name)?.isGuarded || this.requirements.extras.has(name.toLowerCase());
  }

  /**
   * Whether a name means an installed package even where the project has a module of that name close by:
   * it is a declared dependency, `app/redis.py` itself imports `redis`, or most of its importers have no such neighbour.
   */
  isThirdParty(name: string): boolean {
    let verdict = this.verdicts.get(name);
    if (verdict === undefined) {
      const files = [...(this.uses.get(name)?.files ?? [])];
      const far = files.filter((file) => !this.nearbyNamesake(file, name));
      verdict = this.isDeclared(name) || this.wrapped.has(name) || far.length * 2 > files.length;
      this.verdicts.set(name, verdict);
    }
    return verdict;
  }

  /** The module of that name in the nearest package around a file that has one. */
  private nearbyNamesake(file: string, name: string): Module | undefined {
    const { resolver } = this;
    const importer = resolver.importerOf(file);
    for (const up of importer.packageParts.keys()) {
      const module = resolver.finder.findChild(resolver.enclosingPackage(importer, up), name);
      if (module) return module;
    }
    return undefined;
  }
}
