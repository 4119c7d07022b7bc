import { isMissingByTable, nearestMember } from "../../resolve/answer.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import type { ResolvedImport } from "../../resolve/resolver.js";
import { readShim } from "../../scan/shims.js";
import { kindOf } from "../../scan/tree.js";
import { exposureOf, isCertain } from "../exposure.js";
import type { Problem } from "../finding.js";
import { findMoved } from "../moved-modules.js";
import { isMaybeInstalled, isSetFromOutside, mayMeanNeighbour } from "../ownership.js";
import { plainBindingOf } from "../plain-definitions.js";
import type { CheckContext, Rule } from "../rule.js";

/** `from module import name`, where the module has no such name. */
export const missingName: Rule = (context) =>
  context.files.filter(context.isWanted).flatMap((file) => {
    const problems = context.resolver.importsOf(file).flatMap((each) => judge(context, file, each) ?? []);
    context.resolver.project.sources.get(file).releaseSyntax();
    return problems;
  });

function judge(context: CheckContext, file: string, { statement, name, target }: ResolvedImport): Problem | undefined {
  if (target.status !== "found" || target.isModule || name.name === "*" || statement.context.guarded) return undefined;
  const { resolver } = context;
  const { project } = resolver;
  const { module } = target;
  const source = sourceFileOf(module);
  if (source && plainBindingOf(project.sources, source, name.name) !== undefined) return undefined;
  const byTable = isMissingByTable(module, name.name);
  const isMissing = isFullyKnown(module) && resolver.members.findImportable(module, name.name).kind === "missing";
  if (!isMissing && !byTable) return undefined;
  const exposure = exposureOf(context, file, statement);
  if (exposure === "none" || (source && readShim(project.sources.get(source).source))) return undefined;
  if (exposure === "types" && (module.origin !== "project" || kindOf(project.tree, `${source}i`))) return undefined;
  const doubts = module.kind === "module" ? [] : (resolver.finder.packagePath(module)?.doubts ?? []);
  if (doubts.some(({ change }) => change.kind === "unknown")) return undefined;

  const maybeInstalled = !statement.from?.level && isMaybeInstalled(context, module);
  if (maybeInstalled && !project.environment) context.unchecked.add(module.name);
  if (maybeInstalled && (!project.environment || exposure !== "always")) return undefined;
  const isOurs = module.origin === "project";
  if (!isOurs && !isCertain(exposure, statement)) return undefined;
  if (mayMeanNeighbour(context, file, module)) return undefined;
  if (module.kind !== "module" && context.products.isDeclared(`${module.name}.${name.name}`)) return undefined;
  const generated = isOurs ? context.products.adviceOn(module, name.name) : undefined;
  if (isOurs && isSetFromOutside(context, module, name.name)) return undefined;
  const isError =
    !generated &&
    !byTable &&
    !source?.endsWith(".pyi") &&
    (isOurs ? isCertain(exposure, statement) : exposure === "always");

  const near = nearestMember(resolver, module, name.name);
  const moved = isOurs && module.kind !== "module" ? findMoved(context, `${module.name}.${name.name}`, []) : undefined;
  let fix = isOurs
    ? `Define it in ${source ?? module.name}, or correct the name.`
    : `Check which version of ${module.name} has it.`;
  if (generated) fix = generated;
  else if (isOurs && resolver.standard.has(module.name))
    fix = `${source} hides the standard module of that name: rename it.`;
  else if (moved) fix = moved.fix;
  else if (near) fix = `Did you mean ${near}?`;
  else if (maybeInstalled) fix = `${module.name} is only a folder here: install the package that provides it.`;
  const message = `cannot import name '${name.name}' from '${module.name}'`;
  const about = [`${module.name}:${name.name}`];
  return {
    severity: isError ? "error" : "warning",
    file,
    line: statement.line,
    message,
    fix,
    about,
    cause: moved?.cause,
  };
}

/** A standard module's names vary with version and platform when only tables describe it, and Cython has its own syntax. */
function isFullyKnown({ file, kind }: Module): boolean {
  return kind === "namespace" || (file !== undefined && /\.pyi?$/.test(file));
}
