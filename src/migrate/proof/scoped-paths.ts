import { describeImport } from "../../python/lexer/import-statement.js";
import { locationOf } from "../../resolve/module.js";
import { findScopedContexts, resolverWith } from "../../resolve/scoped-contexts.js";
import type { Project } from "../../scan/project.js";
import { type ProofFailure, proofRefusal } from "./prove-imports.js";

/** Under `scoped-path` one import can mean two modules, depending on who imported its file. No explicit import can. */
export function refuseAmbiguousScopes(project: Project, files: readonly string[]): void {
  const failures: ProofFailure[] = [];
  for (const [file, contexts] of findScopedContexts(project, files)) {
    const readings =
      contexts.length > 1 ? contexts.map((inherited) => resolverWith(project, inherited).importsOf(file)) : [];
    for (const [index, { statement }] of readings[0]?.entries() ?? []) {
      const targets = readings.flatMap((imports) => {
        const target = imports[index]?.target;
        return target?.status === "found" ? [locationOf(target.module) ?? target.module.name] : [];
      });
      const distinct = [...new Set(targets)];
      if (distinct.length < 2) continue;
      failures.push({
        file,
        line: statement.line,
        cause: `"${describeImport(statement)}" is ${distinct.join(" or ")}, depending on the importer`,
      });
    }
  }
  if (failures.length > 0) throw proofRefusal(failures, "");
}
