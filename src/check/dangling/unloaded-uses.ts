import { reachableFrom } from "../../graph/traversal.js";
import { DOT, nameAt, nameEnd, wordOffsets } from "../../python/bytes.js";
import { topName } from "../../python/names.js";
import { isTestFile } from "../../references/names/name-strength.js";
import { findUses } from "../../references/uses/find-uses.js";
import { Code } from "../../references/values/code.js";
import { ancestryOf, type Module } from "../../resolve/module.js";
import { mayBindUnseen } from "../../resolve/unseen-names.js";
import { optionalText } from "../../scan/text-file.js";
import { isExecuted } from "../exposure.js";
import type { Place } from "../finding.js";
import { isSetFromOutside } from "../ownership.js";
import { plainBindingOf } from "../plain-definitions.js";
import type { CheckContext } from "../rule.js";
import { mayFailQuietly } from "./excuses.js";
import type { Suspects } from "./suspects.js";

/** `p.q.go()`, where `p` is imported and its submodule `q` is not. */
export interface UnloadedUse extends Place {
  module: Module;
}

/** Each search may cover the whole project. Beyond this many, a module that anything imports counts as loaded. */
const MOST_SEARCHES = 20;
const LOADS_BY_NAME = /\b(?:import_module|__import__|walk_packages|iter_modules|autodiscover\w*|django\.setup)\(/;

export function findUnloadedUses(context: CheckContext, suspects: Suspects): UnloadedUse[] {
  const search = new Search(context, suspects);
  return context.files
    .filter((file) => isExecuted(file) && context.isWanted(file))
    .flatMap((file) => search.inFile(file));
}

class Search {
  private readonly boundByPackage = new Map<Module, boolean>();
  private readonly loaders = new Map<Module, Set<string>>();

  constructor(
    private readonly context: CheckContext,
    private readonly suspects: Suspects,
  ) {}

  /** The first use of each such module. */
  inFile(file: string): UnloadedUse[] {
    const { resolver, project } = this.context;
    const suspects = [...this.reachedThroughPackages(file)].filter(([module]) => !this.mayBeLoaded(file, module));
    if (suspects.length === 0) return [];
    const code = new Code(resolver, project.sources.get(file), resolver.importerOf(file));
    const uses = new Set(findUses(code, () => true).map(({ start }) => start));
    return suspects.flatMap(([module, offsets]) => {
      const first = offsets.find((offset) => uses.has(offset) && isEvaluated(code, offset));
      return first === undefined ? [] : [{ file, line: code.source.lineOf(first), module }];
    });
  }

  /** By the text alone: where a name that holds a package is followed by a submodule that the package does not bind. */
  private reachedThroughPackages(file: string): Map<Module, number[]> {
    const { resolver, project } = this.context;
    const reached = new Map<Module, number[]>();
    const held = this.packagesHeldBy(file);
    for (const [local, outer] of held) {
      const { bytes } = project.sources.get(file).source;
      for (const offset of wordOffsets(bytes, local)) {
        let module: Module | undefined = outer;
        for (let at = offset + local.length; bytes[at] === DOT && module.kind !== "module"; ) {
          const start = at + 1;
          at = nameEnd(bytes, start);
          const part = nameAt(bytes, start, at);
          module = resolver.finder.findChild(module, part);
          if (!module) break;
          if (this.isBoundByPackage(module, part)) {
            const member = resolver.members.find(module.parent as Module, part);
            if (member.kind !== "module" || member.module !== module) break;
          } else reached.get(module)?.push(offset) ?? reached.set(module, [offset]);
        }
      }
    }
    return reached;
  }

  private packagesHeldBy(file: string): Map<string, Module> {
    const held = new Map<string, Module>();
    for (const { statement, name, target } of this.context.resolver.importsOf(file)) {
      if (target.status !== "found" || !target.isModule || target.module.origin !== "project") continue;
      const module =
        statement.from || name.alias ? target.module : ancestryOf(target.module).at(-name.name.split(".").length);
      const local = name.alias ?? topName(name.name);
      if (module && module.kind !== "module" && !statement.context.typeChecking && /^\w+$/.test(local))
        held.set(local, module);
    }
    return held;
  }

  /** Whether its package may have the name with no import from outside. */
  private isBoundByPackage(module: Module, leaf: string): boolean {
    let isBound = this.boundByPackage.get(module);
    if (isBound === undefined) {
      const { resolver, project } = this.context;
      const parent = module.parent as Module;
      const facts = parent.file?.endsWith(".py") ? project.sources.get(parent.file) : undefined;
      const member = () => resolver.members.find(parent, leaf);
      isBound = facts
        ? plainBindingOf(project.sources, facts.path, leaf) !== undefined ||
          resolver.members.firstLoadOf(parent, module) !== undefined ||
          facts.topLevel.bindings.has(leaf) ||
          member().kind !== "module" ||
          resolver.members.find(parent, "__getattr__").kind !== "missing" ||
          mayBindUnseen(facts, leaf) ||
          LOADS_BY_NAME.test(facts.source.text)
        : parent.file !== undefined;
      this.boundByPackage.set(module, isBound);
    }
    return isBound;
  }

  /** Whether any program that runs the file may also import the module. All the tests are one program. */
  private mayBeLoaded(file: string, module: Module): boolean {
    const { index, resolver, project } = this.context;
    if (module.file === undefined || module.file === file) return true;
    const importers = index.importersOf(module.file);
    if (importers.includes(file) || ancestryOf(resolver.moduleAt(file)).includes(module)) return true;
    if (importers.length > 0 && !this.loaders.has(module) && this.loaders.size >= MOST_SEARCHES) return true;
    const loaders = this.loaders.get(module) ?? reachableFrom([module.file], (each) => index.importersOf(each));
    if (importers.length > 0) this.loaders.set(module, loaders);
    if (ancestryOf(resolver.moduleAt(file)).some((outer) => loaders.has(outer.file ?? "")) || loaders.has(file))
      return true;
    const users = [...reachableFrom([file], (each) => index.importersOf(each))];
    if (users.some((user) => loaders.has(user)) || (users.some(isTestFile) && [...loaders].some(isTestFile)))
      return true;
    const leaf = module.name.slice((module.parent?.name.length ?? 0) + 1);
    return (
      users.some((user) => LOADS_BY_NAME.test(project.sources.get(user).source.text)) ||
      isSetFromOutside(this.context, module.parent as Module, leaf) ||
      this.isNamedInString(module)
    );
  }

  /** A framework, a loader or an entry point may import it. */
  private isNamedInString(module: Module): boolean {
    const { project } = this.context;
    if (
      ["pyproject.toml", "setup.cfg", "setup.py"].some((file) =>
        optionalText(project.tree, file)?.includes(module.name),
      )
    )
      return true;
    return [...this.suspects.quoted].some((name) => name.startsWith(module.name));
  }
}

/** An annotation may never be evaluated, and a guarded use may fail. */
function isEvaluated(code: Code, offset: number): boolean {
  const node = code.expressionAt(offset);
  const statement = code.statementsAround(offset).at(-1);
  if (node?.kind !== "name" || !statement) return false;
  const annotations =
    statement.kind === "def"
      ? statement.parameters.annotations
      : statement.kind === "assign"
        ? [statement.annotation]
        : [];
  return (
    !annotations.some((each) => each && each.start <= offset && offset < each.end) && !mayFailQuietly({ code, node })
  );
}
