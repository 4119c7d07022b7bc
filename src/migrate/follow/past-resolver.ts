import type { ImportedName, ImportStatement } from "../../python/lexer/import-statement.js";
import type { Importer } from "../../resolve/importer.js";
import type { Lookup } from "../../resolve/module.js";
import { Resolver, type Target } from "../../resolve/resolver.js";
import type { Trace } from "../../resolve/trace.js";

const NOTHING = { status: "not-found", miss: { reason: "beyond-top" } } as const;

/** Resolves in the tree as it was. An import that is up to date finds nothing there, and so no rewriter touches it. */
export class PastResolver extends Resolver {
  /** Set once the moves are known. */
  isCurrent:
    | ((importer: Importer, statement: ImportStatement, name: ImportedName | undefined, past: Lookup) => boolean)
    | undefined;

  override lookUpFrom(importer: Importer, statement: ImportStatement, trace?: Trace, useLastResort = true): Lookup {
    const lookup = super.lookUpFrom(importer, statement, trace, useLastResort);
    return this.isCurrent?.(importer, statement, undefined, lookup) ? NOTHING : lookup;
  }

  override targetOf(
    importer: Importer,
    statement: ImportStatement,
    name: ImportedName,
    trace?: Trace,
    known?: Lookup,
  ): Target {
    const target = super.targetOf(importer, statement, name, trace, known);
    return !statement.from && this.isCurrent?.(importer, statement, name, target) ? NOTHING : target;
  }
}
