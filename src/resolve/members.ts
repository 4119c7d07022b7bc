import { runsAtLoad } from "../python/lexer/import-context.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { leafName, topName } from "../python/names.js";
import type { TopLevelBinding } from "../python/scopes/top-level.js";
import type { Importer } from "./importer.js";
import { ancestryOf, type Module, sourceFileOf } from "./module.js";
import type { NameSearch } from "./name-search.js";
import { runFlat, type Step } from "./run-flat.js";
import { mayBindUnseen, mayJoinAll } from "./unseen-names.js";

/** What `module.name` is once the module has loaded. */
export type Member =
  | {
      kind: "module";
      module: Module;
      /** The file whose statement binds the name. Undefined when only importing the submodule binds it. */
      boundIn: string | undefined;
    }
  | { kind: "definition"; file: string; offset: number }
  /** It may exist: the module has no source, or makes names as it runs. */
  | { kind: "unknown" }
  | { kind: "missing" };

const UNKNOWN: Member = { kind: "unknown" };
const MISSING: Member = { kind: "missing" };
const IMPLICIT = new Set(
  "__name__ __doc__ __file__ __path__ __package__ __spec__ __loader__ __dict__ __builtins__ __cached__ __class__".split(
    " ",
  ),
);

type Query = [module: Module, name: string];
type Search<Result = Member> = Step<Query, Member, Result>;
type Import = Extract<TopLevelBinding, { kind: "import" }>;

const isStar = (binding: TopLevelBinding) => binding.kind === "import" && binding.name.name === "*";

/** Follows names to their definitions through re-exports, stars, `__all__` and aliases. */
export class Members {
  private readonly known = new Map<Module, Map<string, Member>>();
  /** Submodules whose package, the value, binds nothing of their name. Most are such. */
  private readonly unhidden = new Map<Module, Module>();
  private readonly firstLoads = new Map<Module, Map<Module, ImportStatement>>();

  constructor(private readonly resolver: NameSearch) {}

  /** What the module's statements and submodules supply. */
  find(module: Module, name: string): Member {
    return runFlat<Query, Member>([module, name], {
      start: (query) => this.search(...query),
      tableOf: ([owner]) => owner,
      keyOf: ([, member]) => member,
      known: this.known,
      // A name that is asked for while it is being worked out falls to the submodule, as in CPython.
      onCycle: (query) => this.submodule(...query) ?? MISSING,
    });
  }

  /** Like `find`, but allowing for `__getattr__` and for names made at run time. */
  findImportable(module: Module, name: string): Member {
    const member = this.find(module, name);
    const file = sourceFileOf(module);
    if (member.kind !== "missing" || IMPLICIT.has(name) || !file) return IMPLICIT.has(name) ? UNKNOWN : member;
    const hook = this.find(module, "__getattr__");
    if (hook.kind === "definition") return hook;
    return hook.kind !== "missing" || this.mayMake(file, name) ? UNKNOWN : MISSING;
  }

  /** Whether a file, or one whose names it takes with a star, may bind a name in a way that cannot be seen. */
  private mayMake(start: string, name: string): boolean {
    const { resolver } = this;
    const files = new Set([start]);
    for (const file of files) {
      const facts = resolver.project.sources.get(file);
      const all = file === start ? undefined : facts.topLevel.all;
      if (all?.complete && all.borrowed.length === 0 && !all.names.has(name)) {
        if (mayJoinAll(facts, name)) return true;
        continue;
      }
      if (mayBindUnseen(facts, name)) return true;
      if (all && facts.topLevel.bindings.has("__getattr__")) return true;
      for (const statement of facts.imports.filter(({ names }) => names[0]?.name === "*")) {
        const from = resolver.lookUpFrom(resolver.importerOf(file), statement);
        const source = from.status === "found" ? sourceFileOf(from.module) : undefined;
        if (source) files.add(source);
      }
    }
    return false;
  }

  /** Whether `from parent import child` gives the submodule, rather than something that hides it. */
  isSubmodule(parent: Module, child: Module, importer: Importer, statement: ImportStatement): boolean {
    const file = sourceFileOf(parent);
    if (!file) return true;
    if (this.unhidden.get(child) === parent) return true;
    const name = leafName(child.name);
    if (!this.known.get(parent)?.has(name) && !this.resolver.project.sources.get(file).mayBind(name)) {
      this.unhidden.set(child, parent);
      return true;
    }
    if (importer.file === file && runsAtLoad(statement.context)) {
      // The package is still loading, so only what stands above the statement counts.
      const bindings = this.resolver.project.sources
        .get(file)
        .bindingsOf(name)
        .filter((binding) => !isStar(binding));
      if (!bindings.some(({ offset, conditional }) => offset < statement.start && !conditional)) return true;
    }
    const member = this.find(parent, name);
    // A package that is reached under a second name still binds its submodules under the first.
    const isSameFile = member.kind === "module" && child.file !== undefined && member.module.file === child.file;
    return isSameFile || (member.kind === "module" && member.module === child);
  }

  /** The first statement by which a package's own `__init__` loads a submodule, and so binds its name. */
  firstLoadOf(parent: Module, child: Module): ImportStatement | undefined {
    let loads = this.firstLoads.get(parent);
    if (!loads) {
      loads = new Map();
      const file = sourceFileOf(parent);
      for (const statement of file ? this.resolver.project.sources.get(file).imports : []) {
        if (!runsAtLoad(statement.context)) continue;
        for (const module of this.resolver.modulesLoadedBy(this.resolver.importerOf(file ?? ""), statement)) {
          if (!loads.has(module)) loads.set(module, statement);
        }
      }
      this.firstLoads.set(parent, loads);
    }
    return loads.get(child);
  }

  /** What a name means in a file through its star imports alone. */
  throughStars(file: string, name: string): Member {
    const importer = this.resolver.importerOf(file);
    for (const statement of this.resolver.project.sources.get(file).starImports.toReversed()) {
      const search = this.star(importer, statement, name);
      let step = search.next();
      while (!step.done) step = search.next(this.find(...step.value));
      if (step.value.member.kind === "module" || step.value.member.kind === "definition") return step.value.member;
    }
    return MISSING;
  }

  private submodule(module: Module, name: string): Member | undefined {
    const child = module.kind === "module" ? undefined : this.resolver.finder.findChild(module, name);
    return child && { kind: "module", module: child, boundIn: undefined };
  }

  private *search(module: Module, name: string): Search {
    const submodule = this.submodule(module, name);
    const file = sourceFileOf(module);
    if (!file) return submodule ?? (module.kind === "namespace" ? MISSING : UNKNOWN);
    const facts = this.resolver.project.sources.get(file);
    if (!facts.mayBind(name)) return submodule ?? MISSING;

    const candidates = facts.bindingsOf(name);
    if (candidates.length === 0) return submodule ?? MISSING;
    const loadedAt = submodule?.kind === "module" ? (this.firstLoadOf(module, submodule.module)?.start ?? -1) : -1;
    // The last binding wins. Of several that may or may not run, the first is the one that the author hopes for.
    let hopedFor: Member | undefined;
    let doubtful: Member | undefined;
    for (const binding of candidates.sort((a, b) => b.offset - a.offset)) {
      if (binding.offset < loadedAt || (binding.kind === "deletion" && !binding.conditional)) break;
      if (binding.kind === "deletion" || (binding.typesOnly && submodule)) continue;
      const { member, isSure } =
        binding.kind === "import" && isStar(binding)
          ? yield* this.star(this.resolver.importerOf(file), binding.statement, name)
          : { member: yield* this.explicit(module, file, binding, name), isSure: true };
      if (member.kind === "missing") continue;
      if (!isSure || (member.kind === "unknown" && binding.conditional)) doubtful ??= member;
      else if (binding.conditional) hopedFor = member;
      else return hopedFor ?? member;
    }
    return (loadedAt >= 0 ? (submodule ?? hopedFor) : hopedFor) ?? submodule ?? doubtful ?? MISSING;
  }

  private *explicit(module: Module, file: string, binding: TopLevelBinding, name: string): Search {
    const boundHere = (member: Member): Member => (member.kind === "module" ? { ...member, boundIn: file } : member);
    if (binding.kind === "import") return boundHere(yield* this.imported(module, file, binding));
    const [head, ...attributes] = (binding.kind === "definition" && binding.aliasOf?.split(".")) || [];
    let alias = head === undefined || head === name ? MISSING : yield [module, head];
    for (const attribute of attributes) alias = alias.kind === "module" ? yield [alias.module, attribute] : MISSING;
    return alias.kind === "module" ? boundHere(alias) : { kind: "definition", file, offset: binding.offset };
  }

  private *imported(module: Module, file: string, { statement, name }: Import): Search {
    const importer = this.resolver.importerOf(file);
    if (statement.from) {
      const from = this.resolver.lookUpFrom(importer, statement);
      if (from.status !== "found") return UNKNOWN;
      const own = from.module === module ? this.submodule(module, name.name) : undefined;
      const member = own ?? (yield [from.module, name.name]);
      // The statement itself is where a missing name is an error.
      return member.kind === "missing" ? UNKNOWN : member;
    }
    const lookup = this.resolver.lookUp(importer, name.name, statement.start);
    if (lookup.status !== "found") return UNKNOWN;
    const depth = name.alias || topName(name.name) === "__" ? 1 : name.name.split(".").length;
    return { kind: "module", module: ancestryOf(lookup.module).at(-depth) ?? lookup.module, boundIn: file };
  }

  /** What `from ... import *` brings under a name. */
  private *star(
    importer: Importer,
    statement: ImportStatement,
    name: string,
  ): Search<{ member: Member; isSure: boolean }> {
    const from = this.resolver.lookUpFrom(importer, statement);
    if (from.status !== "found") return { member: UNKNOWN, isSure: false };
    const file = sourceFileOf(from.module);
    const facts = file === undefined ? undefined : this.resolver.project.sources.get(file);
    const member = yield [from.module, name];
    if (member.kind === "missing" && !facts?.mayBind(name)) return { member, isSure: true };

    const all = facts?.publicNames;
    if (all?.names.has(name)) return { member: member.kind === "missing" ? UNKNOWN : member, isSure: true };
    if (all ? all.complete && all.borrowed.length === 0 : name.startsWith("_"))
      return { member: MISSING, isSure: true };
    if (member.kind !== "module") return { member, isSure: member.kind !== "unknown" };
    // A computed `__all__` seldom lists the modules that it is gathered from.
    if (member.boundIn !== undefined) return { member, isSure: !all };
    // A submodule is among its package's names only if something has loaded it.
    const { parent } = member.module;
    return { member, isSure: !all && parent !== undefined && this.firstLoadOf(parent, member.module) !== undefined };
  }
}
