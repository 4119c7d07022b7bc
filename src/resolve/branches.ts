import type { ImportStatement } from "../python/lexer/import-statement.js";
import { topName } from "../python/names.js";
import type { Compound, Statement } from "../python/parser/syntax.js";
import { dottedNameOf } from "../python/parser/walk.js";
import type { Source } from "../python/source.js";
import { allOf, isAboutSystem, not, type System, type Truth, truthOf } from "./conditions.js";
import type { Resolver } from "./resolver.js";

/** Whether control reaches a statement, once its module is loading or its function has been called. */
export interface Branch {
  runs: Truth;
  /** It depends on the version of Python or on the platform. */
  isSystemSpecific: boolean;
}

const ALWAYS: Branch = { runs: true, isSystemSpecific: false };
const MAYBE: Branch = { runs: undefined, isSystemSpecific: false };
const LEAVES = /(?:^|\.)(?:exit|skip)$/;

const both = (a: Branch, b: Branch): Branch => ({
  runs: allOf([a.runs, b.runs]),
  isSystemSpecific: a.isSystemSpecific || b.isSystemSpecific,
});
const opposite = (branch: Branch): Branch => ({ ...branch, runs: not(branch.runs) });

/** Says which imports run: a branch for another Python does not, nor the fallback for an import that works. */
export class Branches {
  private readonly files = new Map<string, Map<number, Branch>>();
  private readonly system: System;

  constructor(private readonly resolver: Resolver) {
    this.system = { version: resolver.standard.version, isWindows: resolver.project.environment?.isWindows };
  }

  of(file: string, statement: ImportStatement): Branch {
    let branches = this.files.get(file);
    if (!branches?.has(statement.start)) {
      const facts = this.resolver.project.sources.get(file);
      branches = new Map();
      this.files.set(file, branches);
      this.walk(
        file,
        facts.source,
        statement.context.scope === "module" ? facts.outline : facts.syntax,
        ALWAYS,
        branches,
      );
    }
    return branches.get(statement.start) ?? MAYBE;
  }

  private walk(file: string, source: Source, body: readonly Statement[], outer: Branch, found: Map<number, Branch>) {
    let here = outer;
    /** The condition for `elif`, `else` and `except`: clauses follow each other as siblings. */
    let otherwise = MAYBE;
    let trySucceeds = MAYBE;
    for (const statement of body) {
      if (statement.kind === "import") found.set(statement.start, here);
      if (leaves(statement)) here = both(here, opposite(ALWAYS));
      if (!("body" in statement)) continue;
      let entered = ALWAYS;
      if (statement.kind === "compound") {
        const { keyword, values } = statement;
        if ((keyword === "if" || keyword === "elif") && values[0]) {
          const test = {
            runs: truthOf(source, values[0], this.system),
            isSystemSpecific: isAboutSystem(source, values[0]),
          };
          const before = keyword === "if" ? ALWAYS : otherwise;
          entered = both(before, test);
          otherwise = both(before, opposite(test));
        } else if (keyword === "try") {
          trySucceeds = { runs: this.succeeds(file, statement), isSystemSpecific: false };
          otherwise = trySucceeds;
        } else if (keyword === "except") entered = opposite(trySucceeds);
        else if (keyword === "else") entered = otherwise;
        else if (keyword !== "with" && keyword !== "finally") [entered, otherwise] = [MAYBE, MAYBE];
      }
      this.walk(file, source, statement.body, both(here, entered), found);
      // After `if os.name != "nt": raise ImportError`, the rest is a branch too.
      if (statement.kind === "compound" && entered !== ALWAYS && leaves(statement.body.at(-1)))
        here = both(here, opposite(entered));
    }
  }

  private succeeds(file: string, { start, end, body }: Compound): Truth {
    const { resolver } = this;
    const truths = resolver.importsOf(file).flatMap(({ statement, name, target }): Truth[] => {
      if (statement.start < start || statement.start >= end) return [];
      if (!body.some((inner) => inner.start === statement.start)) return [undefined];
      if (target.status === "not-found") {
        const top = "name" in target.miss ? topName(target.miss.name) : "";
        const isKnown = resolver.project.environment || statement.from?.level || resolver.findModule(top);
        return [isKnown ? false : undefined];
      }
      if (target.isModule || name.name === "*") return [true];
      const { kind } = resolver.members.findImportable(target.module, name.name);
      return [kind === "unknown" ? undefined : kind !== "missing"];
    });
    const doesMore = body.some((inner) => inner.kind !== "import" && !(inner.kind === "assign" && isFlag(inner)));
    return allOf([...truths, doesMore || truths.length === 0 ? undefined : true]);
  }
}

function isFlag({ value }: Extract<Statement, { kind: "assign" }>): boolean {
  return value?.kind === "number" || (value?.kind === "name" && ["True", "False", "None"].includes(value.name));
}

function leaves(last: Statement | undefined): boolean {
  if (last?.kind !== "expression") return false;
  const [call] = last.values;
  return (
    ["raise", "return"].includes(last.keyword) ||
    (call?.kind === "call" && LEAVES.test(dottedNameOf(call.callee) ?? ""))
  );
}
