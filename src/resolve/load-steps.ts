import { runsAtLoad } from "../python/lexer/import-context.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { Branches } from "./branches.js";
import { ancestryOf, type Module, sourceFileOf } from "./module.js";
import type { ResolvedImport, Resolver, Target } from "./resolver.js";

/** One module that an import statement asks for. */
export interface LoadStep {
  file: string;
  statement: ImportStatement;
  module: Module;
  /** It stands in a branch that may not be taken. */
  isConditional: boolean;
}

/** Which of the steps that may or may not run are taken to. */
export type World = (step: LoadStep) => boolean;

export const EVERY_BRANCH: World = () => true;
export const NO_BRANCH: World = ({ isConditional }) => !isConditional;
/** No optional library is installed, so a `try` around imports gets nowhere. */
export const NOTHING_OPTIONAL: World = ({ isConditional, statement }) => !isConditional && !statement.context.guarded;

/** What each file asks for as it loads, in the interpreter's order. */
export class LoadSteps {
  readonly branches: Branches;
  private readonly steps = new Map<string, LoadStep[]>();

  constructor(private readonly resolver: Resolver) {
    this.branches = new Branches(resolver);
  }

  /** The standard library's own imports are not followed, nor those of stubs, which never run. */
  ofModule(module: Module): readonly LoadStep[] {
    const file = module.origin === "stdlib" ? undefined : sourceFileOf(module);
    return file === undefined || /\.p(?:yi|xd)$/.test(file) ? [] : this.ofFile(file);
  }

  ofFile(file: string): readonly LoadStep[] {
    let steps = this.steps.get(file);
    if (!steps) {
      steps = this.where(file, ({ context }) => runsAtLoad(context));
      this.steps.set(file, steps);
    }
    return steps;
  }

  where(file: string, isWanted: (statement: ImportStatement) => boolean): LoadStep[] {
    const steps: LoadStep[] = [];
    const asked = new Set<Module>();
    let current: ImportStatement | undefined;
    let previous: Target | undefined;
    /** A failed import ends its `try` block. */
    let isAfterFailure = false;
    for (const each of this.resolver.importsOf(file)) {
      const { statement, target } = each;
      // The names that one statement takes from a module share their target.
      if (target === previous && statement === current) continue;
      previous = target;
      if (!isWanted(statement) || statement.keyword === "cimport") continue;
      const runs = statement.context.conditional ? this.branches.of(file, statement).runs : true;
      isAfterFailure &&= statement.context.guarded;
      if (runs === false) continue;
      if (statement !== current) asked.clear();
      current = statement;
      for (const module of this.modulesAskedFor(each, file)) {
        if (!asked.has(module)) steps.push({ file, statement, module, isConditional: !runs || isAfterFailure });
        asked.add(module);
      }
      isAfterFailure ||= target.status === "not-found" && statement.context.guarded;
    }
    return steps;
  }

  /** The packages on the way are loaded even if the last component is then missing. */
  modulesAskedFor({ statement, name, target }: ResolvedImport, file: string | undefined): Module[] {
    if (target.status === "not-found") {
      return "parent" in target.miss && target.miss.parent ? ancestryOf(target.miss.parent) : [];
    }
    const modules = ancestryOf(target.module);
    return statement.from && name.name === "*" ? [...modules, ...this.submodulesFor(target.module, file)] : modules;
  }

  /** `from p import *` loads the submodules in `__all__` that `p` has not bound to something else. */
  private submodulesFor(module: Module, importer: string | undefined): Module[] {
    const { project, members } = this.resolver;
    const file = module.kind === "package" ? sourceFileOf(module) : undefined;
    const listed = file && file !== importer ? project.sources.get(file).topLevel.all?.names.keys() : undefined;
    return [...(listed ?? [])].flatMap((each) => {
      const member = members.find(module, each);
      return member.kind === "module" && member.boundIn === undefined ? [member.module] : [];
    });
  }
}
