import { joinNames, lineage, topName } from "../../python/names.js";
import type { Imported } from "../../python/outline/outline.js";
import type { Name } from "../../python/parser/syntax.js";
import { chainOf } from "../../python/parser/walk.js";
import { type Binding, lookUp, type Use } from "../../python/scopes/scopes.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isOutside } from "../../scan/paths.js";

/** A top-level name of a module. The module need not exist. */
export interface Address {
  module: string;
  name: string;
}

export function keyOf({ module, name }: Address): string {
  return `${module}:${name}`;
}

/** A library's file lies outside the project, or in an environment within it. */
export function isProjectFile(file: string): boolean {
  return !isOutside(file) && !file.includes("site-packages/");
}

/** A module by its name from the roots, whichever name reached it. */
interface Named {
  name: string;
  module: Module | undefined;
}

/** Tells which modules the imports and dotted names of a file stand for. One that is missing is taken as written. */
export class ModuleNames {
  private readonly expected: Set<string>;

  constructor(
    readonly resolver: Resolver,
    /** The modules that names leave. They count as modules even if they cannot be found. */
    expected: Iterable<string> = [],
  ) {
    this.expected = new Set([...expected].flatMap(lineage));
  }

  nameOf(module: Module): string {
    const file = module.origin === "project" && module.base !== "" ? sourceFileOf(module) : undefined;
    return file === undefined ? module.name : this.resolver.naming.ofFile(file).name;
  }

  /** The module after `from`. */
  fromOf(file: string, statement: Imported["statement"]): string {
    return this.from(file, statement).name;
  }

  /** The module that a plain import spells in full. */
  plainOf(file: string, imported: Imported): string {
    return this.plain(file, imported).name;
  }

  /** The innermost module that a dotted name passes through, and how many of its parts spell that. */
  through(file: string, { chain, variable }: Use): { module: string; depth: number } | undefined {
    let at = this.head(file, chain[0] as Name, variable);
    if (!at) return undefined;
    let depth = 1;
    for (const { name } of chain.slice(1)) {
      const inner = this.inside(at, name);
      if (!inner) break;
      [at, depth] = [inner, depth + 1];
    }
    return { module: at.name, depth };
  }

  /** The top-level name that an absolute dotted name asks for, and what follows it. */
  addressOf(dotted: string): { address: Address; rest: string[] } | undefined {
    const [top = "", ...rest] = dotted.split(".");
    let at = this.named(this.resolver.findModule(top), top);
    if (!at.module && !this.expected.has(top)) return undefined;
    for (let name = rest.shift(); name !== undefined; name = rest.shift()) {
      const child = at.module && this.resolver.finder.findChild(at.module, name);
      const inner = child && rest.length > 0 ? this.named(child, name) : this.inside(at, name);
      // The last name may be a module that this one imports, and be patched there.
      const isImported = !child && (rest.length === 0 || !this.expected.has(inner?.name ?? ""));
      if (!inner || isImported) return { address: { module: at.name, name }, rest };
      at = inner;
    }
    return undefined;
  }

  /** Whether `from module import name` gives a module. */
  importsModule(file: string, { statement, name }: Imported): boolean {
    return !statement.from || this.inside(this.from(file, statement), name.name) !== undefined;
  }

  private named(module: Module | undefined, written: string): Named {
    return { name: module ? this.nameOf(module) : written, module };
  }

  private from(file: string, statement: Imported["statement"]): Named {
    const importer = this.resolver.importerOf(file);
    const lookup = this.resolver.lookUpFrom(importer, statement);
    const { level = 0, module = "" } = statement.from ?? {};
    const around =
      level === 0 ? [] : importer.packageParts.slice(0, Math.max(0, importer.packageParts.length - level + 1));
    return this.named(lookup.status === "found" ? lookup.module : undefined, joinNames(around.join("."), module));
  }

  private plain(file: string, { statement, name }: Imported): Named {
    const lookup = this.resolver.lookUp(this.resolver.importerOf(file), name.name, statement.start);
    return this.named(lookup.status === "found" ? lookup.module : undefined, name.name);
  }

  private head(file: string, { name }: Name, variable: Use["variable"]): Named | undefined {
    if (!variable) {
      const member = this.resolver.members.find(this.resolver.moduleAt(file), name);
      return member.kind === "module" ? this.named(member.module, name) : undefined;
    }
    // A stand-in such as `module = None` has no attributes to speak of.
    const bindings = variable.bindings.filter(({ value }) => (value && chainOf(value)?.[0]?.name) !== "None");
    const modules = bindings.map((binding) =>
      binding.imported ? this.bound(file, binding.imported) : this.aliased(file, binding),
    );
    return modules.every((each) => each && each.name === modules[0]?.name) ? modules[0] : undefined;
  }

  /** As by `u = util`. */
  private aliased(file: string, { value, scope }: Binding): Named | undefined {
    const [head, ...rest] = (value && chainOf(value)) ?? [];
    const variable = head && lookUp(head.name, scope, head.start);
    if (!head || !variable?.bindings.every(({ imported }) => imported)) return undefined;
    return rest.reduce((at, { name }) => at && this.inside(at, name), this.head(file, head, variable));
  }

  private bound(file: string, imported: Imported): Named | undefined {
    const { statement, name } = imported;
    if (statement.from) return this.inside(this.from(file, statement), name.name);
    const whole = this.plain(file, imported);
    if (name.alias || !name.name.includes(".")) return whole;
    const top = whole.module ? ancestryOf(whole.module).at(-name.name.split(".").length) : undefined;
    return this.named(top ?? this.resolver.findModule(topName(name.name)), topName(name.name));
  }

  private inside(outer: Named, name: string): Named | undefined {
    const member = outer.module?.origin === "project" ? this.resolver.members.find(outer.module, name) : undefined;
    if (member?.kind === "module") return this.named(member.module, name);
    const dotted = `${outer.name}.${name}`;
    return member?.kind !== "definition" && this.expected.has(dotted) ? { name: dotted, module: undefined } : undefined;
  }
}
