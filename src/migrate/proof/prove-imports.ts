import { refusal } from "../../errors.js";
import { describeImport } from "../../python/lexer/import-statement.js";
import { leafName } from "../../python/names.js";
import { locationOf, type Module } from "../../resolve/module.js";
import type { ResolvedImport, Resolver } from "../../resolve/resolver.js";
import { homeOf } from "../moves/relocation.js";
import type { Context } from "../rewrite/context.js";
import { reachOf, reachOfLookup, withRest } from "../rewrite/imports/reach.js";
import type { ExpectedOf } from "../rewrite/imports/rewrite-imports.js";
import type { Expectation } from "../rewrite/imports/spelling.js";

export interface ProofFailure {
  file: string;
  line: number;
  cause: string;
}

const FAILURES_SHOWN = 20;

/**
 * Resolves every import again in the planned tree, from the rewritten bytes, and compares what it reaches with what
 * it reached. It shares no spelling logic with the rewrite, so a fault there shows up here. Returns how many it proved.
 */
export function proveImports(
  context: Context,
  final: Resolver,
  files: readonly string[],
  expectedOf: ExpectedOf,
): number {
  const { before, relocation } = context.map;
  const failures: ProofFailure[] = [];
  let proved = 0;
  for (const file of files) {
    const found = final.importsOf(relocation.newPath(file));
    const rewritten = expectedOf(file);
    const original = before.importsOf(file);
    if (found.length !== (rewritten ?? original).length) {
      failures.push({ file, line: 1, cause: "the rewritten file would not hold the imports that it should" });
      continue;
    }
    for (const [index, resolved] of found.entries()) {
      const was = original[index] as ResolvedImport;
      const { line, expects } = rewritten?.[index] ?? { line: was.statement.line, expects: expectationOf(was) };
      const cause = discrepancy(context, final, resolved, expects);
      if (cause)
        failures.push({
          file,
          line,
          cause: `"${describeImport({ ...resolved.statement, names: [resolved.name] })}" ${cause}`,
        });
    }
    proved += found.length;
  }
  if (failures.length > 0)
    throw proofRefusal(failures, final.strategy.name === "implicit-relative" ? " on Python 2" : "");
  return proved;
}

export function proofRefusal(failures: readonly ProofFailure[], where: string): Error {
  const lines = failures.slice(0, FAILURES_SHOWN).map(({ file, line, cause }) => `  ${file}:${line}: ${cause}`);
  if (failures.length > FAILURES_SHOWN) lines.push(`  and ${failures.length - FAILURES_SHOWN} more`);
  return refusal(
    `the migration would change what ${failures.length === 1 ? "an import reaches" : "some imports reach"}${where}, so nothing was written:\n${lines.join("\n")}`,
    "Choose other names, or change these imports first.",
  );
}

function expectationOf({ statement, name, target }: ResolvedImport): Expectation {
  if (target.status === "found")
    return { kind: target.isModule ? "module" : "attribute", reach: reachOf(target.module) };
  const reach = reachOfLookup(target, statement.from?.module ?? name.name);
  return reach ? { kind: statement.from ? "attribute" : "module", reach } : { kind: "nothing" };
}

function describe(module: Module): string {
  return module.origin === "stdlib" ? `the standard module ${module.name}` : (locationOf(module) ?? module.name);
}

function discrepancy(
  context: Context,
  final: Resolver,
  { statement, name, target }: ResolvedImport,
  expects: Expectation,
): string | undefined {
  const reached = target.status === "found" ? target.module : "parent" in target.miss ? target.miss.parent : undefined;
  if (expects.kind === "new") return target.status === "found" ? undefined : "would find nothing";
  if (expects.kind === "nothing") {
    // An import that is up to date finds nothing in the tree as it was.
    if (context.followed) return undefined;
    // A relative import that had no package to start from may well work once it has one.
    if (!reached || (statement.from?.level ?? 0) > 0 || final.isDataFolder(reached)) return undefined;
    return `is not the project's today, and would start to reach ${describe(reached)}`;
  }
  const { module, rest } = expects.reach;
  if (context.followed?.isStandIn(module)) {
    const spelled = expects.kind === "attribute" ? [statement.from?.module] : [statement.from?.module, name.name];
    const wanted = withRest(context.map.newName(module), expects.reach);
    return spelled.filter(Boolean).join(".") === wanted ? undefined : `would not name ${wanted}`;
  }
  // What is up to date already names a module that the tree as it was does not have.
  const arrives = target.status === "found" && (rest.length > 0 || (target.isModule && expects.kind === "attribute"));
  if (context.followed && arrives) return undefined;
  const isSame = reached !== undefined && isSameModule(context, module, reached);
  if (rest.length > 0) {
    const staysMissing = target.status !== "found" || !target.isModule || expects.kind === "attribute";
    if (isSame && staysMissing) return undefined;
    return `names ${[module.name, ...rest].join(".")}, which is missing today, and would ${reached ? `reach ${describe(reached)}` : "lose its package"}`;
  }
  if (target.status !== "found")
    return `reaches ${describe(module)} today, and would find nothing${reached ? ` in ${describe(reached)}` : ""}`;
  if (!isSame) return `reaches ${describe(module)} today, and would reach ${describe(target.module)}`;
  if (expects.kind === "module")
    return target.isModule ? undefined : `would give an attribute in place of ${describe(module)}`;
  const mayBeSubmodule = context.words.has(name.name) || context.droppedNames.has(name.name);
  const vanishes = mayBeSubmodule && final.members.find(target.module, name.name).kind === "missing";
  return vanishes && context.map.before.members.find(module, name.name).kind !== "missing"
    ? `would no longer find ${leafName(name.name)}`
    : undefined;
}

function isSameModule({ map }: Context, was: Module, is: Module): boolean {
  if (was.origin !== "project" || is.origin !== "project") return was.origin === is.origin && was.name === is.name;
  if (was.file !== undefined) return is.file === map.relocation.newPath(was.file);
  const home = homeOf(is);
  return (
    was.portions.some((folder) => map.relocation.newPath(folder) === home) ||
    (is.kind === "namespace" && is.name === map.newName(was))
  );
}
