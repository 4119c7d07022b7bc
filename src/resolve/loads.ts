import { describeImport } from "../python/lexer/import-statement.js";
import type { Project } from "../scan/project.js";
import { answer, type ResolveResult } from "./answer.js";
import { NO_IMPORTER } from "./importer.js";
import { type LoadStep, LoadSteps } from "./load-steps.js";
import { ancestryOf, locationOf, type Module, type Origin, sourceFileOf } from "./module.js";
import { locateModuleFile, moduleOfFileQuery, type ResolveOptions, readQuestions } from "./query.js";
import { Resolver } from "./resolver.js";

export interface Load {
  module: string;
  file: string | null;
  origin: Origin;
  /** The import that asks for it first; null for what the question itself names. */
  importer: string | null;
  line: number | null;
  statement: string | null;
  /** How many imports are under way when it starts. */
  depth: number;
  /** Every way to it passes a branch that may not be taken. */
  conditional: boolean;
}

/** The fields of `resolve --loads --json`. */
export interface Loads {
  /** The answers to the question itself. */
  results: ResolveResult[];
  /** In the order in which they start to execute. */
  loads: Load[];
  /** What the functions of those modules import, or their lazy imports, and nothing has loaded before. */
  deferred: Load[];
}

/** What importing the queries, one after the other in a fresh interpreter, would execute. */
export function findLoads(project: Project, queries: readonly string[], options: ResolveOptions = {}): Loads {
  const resolver = new Resolver(project, { via: options.via?.map((file) => locateModuleFile(project, file)) ?? [] });
  const steps = new LoadSteps(resolver);
  const results: ResolveResult[] = [];
  const asked = queries.flatMap((query) => {
    const whole = moduleOfFileQuery(resolver, query);
    if (whole) return ancestryOf(whole);
    return readQuestions(project, [query], options.from).flatMap(({ file, statement, line }) => {
      const importer = file === undefined ? NO_IMPORTER : resolver.importerOf(file);
      return statement.names.flatMap((name) => {
        results.push(answer(resolver, importer, statement, name, line));
        return steps.modulesAskedFor({ statement, name, target: resolver.targetOf(importer, statement, name) }, file);
      });
    });
  });
  const certain = inOrder(asked, (module) => steps.ofModule(module).filter(({ isConditional }) => !isConditional));
  const loaded = inOrder(asked, (module) => steps.ofModule(module));

  const deferred = new Map<Module, Load>();
  for (const module of loaded.keys()) {
    const file = module.origin === "stdlib" ? undefined : sourceFileOf(module);
    const later = file
      ? steps.where(file, ({ context }) => (context.scope === "function" || context.lazy) && !context.typeChecking)
      : [];
    for (const step of later) {
      if (loaded.has(step.module) || deferred.has(step.module)) continue;
      deferred.set(step.module, describe(step.module, step, 0, step.isConditional));
    }
  }
  const loads = [...loaded].map(([module, { step, depth }]) => describe(module, step, depth, !certain.has(module)));
  return { results, loads, deferred: [...deferred.values()] };
}

/** Depth first, on the heap: a chain of imports may be tens of thousands long. */
function inOrder(asked: readonly Module[], stepsOf: (module: Module) => readonly LoadStep[]) {
  const started = new Map<Module, { step: LoadStep | undefined; depth: number }>();
  const pending = asked.toReversed().map((module) => ({ module, step: undefined as LoadStep | undefined, depth: 0 }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (started.has(next.module)) continue;
    started.set(next.module, next);
    for (const step of stepsOf(next.module).toReversed())
      pending.push({ module: step.module, step, depth: next.depth + 1 });
  }
  return started;
}

function describe(module: Module, step: LoadStep | undefined, depth: number, conditional: boolean): Load {
  return {
    module: module.name,
    file: locationOf(module) ?? null,
    origin: module.origin,
    importer: step?.file ?? null,
    line: step?.statement.line ?? null,
    statement: step ? describeImport(step.statement) : null,
    depth,
    conditional,
  };
}
