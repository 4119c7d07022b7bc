import { nearestMember } from "../../resolve/answer.js";
import { baseName } from "../../scan/paths.js";
import { findStaleNames, type Stale, type StaleName } from "../dangling/stale-names.js";
import { Suspects } from "../dangling/suspects.js";
import { findUnloadedUses, type UnloadedUse } from "../dangling/unloaded-uses.js";
import type { Problem } from "../finding.js";
import { findMoved } from "../moved-modules.js";
import type { CheckContext, Rule } from "../rule.js";

/** References other than imports that reach nothing: in strings, settings and commands, and through a package. */
export const dangling: Rule = (context) => {
  const suspects = new Suspects(context);
  return [
    ...onceEach(findStaleNames(context, suspects)).map((stale) => describeStale(context, stale)),
    ...findUnloadedUses(context, suspects).map(describeUnloaded),
  ];
};

/** `setup.py` is read both as Python and as packaging. */
function onceEach(names: readonly Stale[]): Stale[] {
  return [...new Map(names.map((each) => [`${each.file}:${each.line} ${each.written}`, each])).values()];
}

/** A module may be installed and a script may be made by means that cannot be seen, so those two are only warnings. */
function describeStale(context: CheckContext, stale: Stale): Problem {
  if ("module" in stale) return describeGap(context, stale);
  const { file, line, written } = stale;
  const warning = { severity: "warning", file, line } as const;
  if ("moved" in stale) {
    const [top = ""] = written.split(/[.:]/);
    const { fix, cause } = stale.moved;
    return { ...warning, message: `${written} reaches nothing: there is no module ${top}`, fix, about: [top], cause };
  }
  const [namesake, second] = context.index.named(baseName(stale.script).slice(0, -".py".length));
  const fix = namesake && !second ? `Has it moved to ${namesake}?` : "Correct the path, or remove the command.";
  return { ...warning, message: `${written} reaches nothing: there is no such file`, fix, about: [stale.script] };
}

function describeGap(context: CheckContext, stale: StaleName): Problem {
  const { file, line, written, module, owner, missing, rest } = stale;
  const holder = owner ? `${module.name}.${owner}` : module.name;
  const moved = owner || module.kind === "module" ? undefined : findMoved(context, `${holder}.${missing}`, rest);
  const near = owner ? undefined : nearestMember(context.resolver, module, missing);
  return {
    severity: stale.isEmbedded ? "warning" : "error",
    file,
    line,
    message: `${written} reaches nothing: ${holder} has no ${missing}`,
    fix: moved?.fix ?? (near ? `Did you mean ${near}?` : "Correct the name, or remove the reference."),
    about: [`${module.name}:${owner ? `${owner}.` : ""}${missing}`],
    cause: moved?.cause,
  };
}

function describeUnloaded({ file, line, module }: UnloadedUse): Problem {
  return {
    severity: "warning",
    file,
    line,
    message: `${module.name} is used, but nothing has imported it`,
    fix: `Add: import ${module.name}`,
    about: [module.name],
  };
}
