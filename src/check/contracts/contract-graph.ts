import { reachableFrom } from "../../graph/traversal.js";
import type { ImportStatement } from "../../python/lexer/import-statement.js";
import { isWithinName, lineage } from "../../python/names.js";
import { didYouMean } from "../../suggest.js";
import { compileExpression, hasWildcard, splitImportExpression } from "./module-expressions.js";
import { InvalidContract } from "./option-table.js";

/** A module of the root packages, or a whole package outside them. */
export interface Node {
  name: string;
  /** Undefined for a namespace package, and outside the root packages. */
  file: string | undefined;
  children: Node[];
  imports: Edge[];
  importedBy: Edge[];
}

/** One statement's import of one module. */
export interface Edge {
  importer: Node;
  imported: Node;
  file: string;
  statement: ImportStatement;
}

export interface Modules {
  byName: ReadonlyMap<string, Node>;
  roots: ReadonlySet<string>;
  /** Root packages that are neither in the project nor in its environment. */
  absentRoots: readonly string[];
  includesExternal: boolean;
}

/** A contract names something that only an installed package could show. */
export class OutOfSight extends Error {}

/** The imports that a contract judges, by the names that its modules have. */
export class ContractGraph {
  constructor(
    readonly modules: Modules,
    private readonly removed: ReadonlySet<Edge> = new Set(),
  ) {}

  without(edges: readonly Edge[]): ContractGraph {
    return edges.length === 0 ? this : new ContractGraph(this.modules, new Set([...this.removed, ...edges]));
  }

  importsOf({ imports }: Node): readonly Edge[] {
    return this.removed.size === 0 ? imports : imports.filter((edge) => !this.removed.has(edge));
  }

  importsInto({ importedBy }: Node): readonly Edge[] {
    return this.removed.size === 0 ? importedBy : importedBy.filter((edge) => !this.removed.has(edge));
  }

  isInternal(name: string): boolean {
    return lineage(name).some((outer) => this.modules.roots.has(outer));
  }

  find(name: string): Node | undefined {
    const absent = this.modules.absentRoots.find((root) => isWithinName(name, root));
    if (absent) throw new OutOfSight(`${absent} is not in the project, and no environment (--python) has it`);
    return this.modules.byName.get(name);
  }

  /** `written` is how the configuration spells it, if that is not in full. */
  require(name: string, written = name): Node {
    const node = this.find(name);
    if (node) return node;
    const fix = didYouMean(name, this.modules.byName.keys()) ?? "Correct the name, or take it out of the contract.";
    throw new InvalidContract(`there is no module ${name}`, fix, written);
  }

  /** What an expression selects, which may be nothing. */
  matching(expression: string): Node[] {
    const exact = this.find(expression);
    if (!hasWildcard(expression)) return exact ? [exact] : [];
    const pattern = compileExpression(expression);
    return [...this.modules.byName.values()].filter(({ name }) => pattern.test(name));
  }

  /** What some expressions select. A name with no wildcard must exist. */
  selected(expressions: readonly string[]): Node[] {
    return [...new Set(expressions.flatMap((each) => (hasWildcard(each) ? this.matching(each) : this.require(each))))];
  }

  /** The same, where a wildcard too must match something. */
  required(expressions: readonly string[]): Node[] {
    const idle = expressions.find((each) => this.selected([each]).length === 0);
    if (idle !== undefined) throw new InvalidContract(`${idle} matches no module`, "Correct it, or remove it.", idle);
    return this.selected(expressions);
  }

  /** The imports that `importer -> imported` selects. */
  importsMatching(expression: string): Edge[] {
    const ends = splitImportExpression(expression);
    const [, imported] = ends.map(compileExpression) as [RegExp, RegExp];
    this.find(ends[1]);
    return this.matching(ends[0]).flatMap((node) => node.imports.filter((edge) => imported.test(edge.imported.name)));
  }
}

/** A module with all that is inside it. */
export function membersOf(node: Node): Set<Node> {
  return reachableFrom([node], ({ children }) => children);
}
