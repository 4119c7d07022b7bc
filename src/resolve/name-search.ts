import type { ImportStatement } from "../python/lexer/import-statement.js";
import { joinNames, topName } from "../python/names.js";
import type { Importer } from "./importer.js";
import { type Lookup, locationOf, type Module } from "./module.js";
import type { Resolver } from "./resolver.js";
import type { SearchPath } from "./search-path.js";
import type { Reading, Start } from "./strategies/strategy.js";
import type { Trace } from "./trace.js";

/** Takes a dotted name through the starts that the strategy gives it, one component at a time. */
export class NameSearch {
  /** By the package that a dotted name was sought from. A project asks for the same few, over and over. */
  private readonly descents = new Map<Module | undefined, Map<string, Lookup>>();

  constructor(private readonly resolver: Resolver) {}

  /** The module after `from`. */
  lookUpFrom(importer: Importer, statement: ImportStatement, trace?: Trace, useLastResort = true): Lookup {
    const { level, module } = statement.from ?? { level: 0, module: "" };
    if (level === 0) return this.lookUp(importer, module, statement.start, trace, useLastResort);
    if (level <= importer.packageParts.length) {
      return this.descend(this.resolver.enclosingPackage(importer, level - 1), module, undefined, trace);
    }
    return { status: "not-found", miss: { reason: importer.packageName ? "beyond-top" : "no-parent-package" } };
  }

  /** A dotted name with no leading dots, as the strategy reads it at an offset of the importer. */
  lookUp(importer: Importer, written: string, offset: number, trace?: Trace, useLastResort = true): Lookup {
    if (this.resolver.strategy.name === "explicit-relative" && !written.startsWith("__")) {
      return this.fromRoots(importer, written, offset, trace, useLastResort);
    }
    const { name, starts } = this.read(importer, written, offset);
    let result: Lookup = { status: "not-found", miss: { reason: "beyond-top" } };
    let emptyNamespace: Lookup | undefined;
    for (const [index, start] of starts.entries()) {
      result = this.fromStart(importer, start, name, offset, trace, useLastResort && !emptyNamespace);
      if (index === starts.length - 1) break;
      if (result.status === "not-found") {
        const hasFirstComponent = "parent" in result.miss && result.miss.parent !== this.packageOf(importer, start);
        if (hasFirstComponent && this.resolver.strategy.settledBy === "first-component") return result;
      } else if (this.resolver.isDataFolder(result.module)) emptyNamespace ??= result;
      else {
        for (const later of trace ? starts.slice(index + 1) : []) {
          const hidden = this.fromStart(importer, later, name, offset, undefined, false);
          if (hidden.status === "found") trace?.shadows.add(locationOf(hidden.module) ?? `<standard library>/${name}`);
        }
        return result;
      }
    }
    return result.status === "found" ? result : (emptyNamespace ?? result);
  }

  read({ file, packageParts }: Importer, written: string, offset: number): Reading {
    return this.resolver.strategy.read(written, {
      packageParts,
      usesAbsoluteImport: () =>
        file !== undefined && usesAbsoluteImport(this.resolver.project.sources.get(file).imports),
      addedPackages: () => this.resolver.addedPackages(file, offset),
    });
  }

  private packageOf(importer: Importer, start: Start): Module | undefined {
    if (start.kind === "roots") return undefined;
    return start.kind === "package"
      ? this.resolver.findModule(start.name, importer)
      : this.resolver.enclosingPackage(importer, start.up);
  }

  private fromStart(
    importer: Importer,
    start: Start,
    name: string,
    offset: number,
    trace: Trace | undefined,
    useLastResort: boolean,
  ): Lookup {
    if (start.kind === "roots") return this.fromRoots(importer, name, offset, trace, useLastResort);
    const container = this.packageOf(importer, start);
    return container ? this.descend(container, name, undefined, trace) : absent(name, undefined);
  }

  fromRoots(importer: Importer, name: string, offset: number, trace?: Trace, useLastResort = true): Lookup {
    if (name === "") return absent("", undefined);
    const lookup = this.descend(undefined, name, this.resolver.sysPaths.at(importer.file, offset), trace);
    const missesTop = lookup.status === "not-found" && "parent" in lookup.miss && !lookup.miss.parent;
    if (!missesTop || !useLastResort || importer.file === undefined) return lookup;
    const second = this.descend(undefined, name, this.resolver.lastResortAt(importer, importer.file, offset), trace);
    return second.status === "found" ? { ...second, lastResort: true } : second;
  }

  descend(start: Module | undefined, name: string, path: SearchPath | undefined, trace?: Trace): Lookup {
    if (trace) return this.descendAfresh(start, name, path, trace);
    let known = start || !path ? this.descents.get(start) : path.descents;
    if (!known) {
      known = new Map();
      this.descents.set(start, known);
    }
    let lookup = known.get(name);
    if (!lookup) {
      lookup = this.descendAfresh(start, name, path);
      known.set(name, lookup);
    }
    return lookup;
  }

  private descendAfresh(start: Module | undefined, name: string, path: SearchPath | undefined, trace?: Trace): Lookup {
    let module = start;
    for (const part of name ? name.split(".") : []) {
      const next = module
        ? this.resolver.finder.findChild(module, part, trace)
        : path && this.resolver.finder.findTop(part, path, trace);
      if (!next) {
        const reason = module && !this.resolver.finder.packagePath(module) ? "not-a-package" : "absent";
        return { status: "not-found", miss: { reason, name: joinNames(module?.name ?? "", part), parent: module } };
      }
      module = next;
    }
    return module ? { status: "found", module, lastResort: false } : absent(topName(name), undefined);
  }
}

function absent(name: string, parent: Module | undefined): Lookup {
  return { status: "not-found", miss: { reason: "absent", name, parent } };
}

export function usesAbsoluteImport(imports: readonly ImportStatement[]): boolean {
  for (const { from, names } of imports) {
    if (from?.module !== "__future__") return false;
    if (names.some(({ name }) => name === "absolute_import")) return true;
  }
  return false;
}
