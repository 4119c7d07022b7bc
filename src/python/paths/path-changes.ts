import { stringValue } from "../parser/literal.js";
import type { Call, Expression } from "../parser/syntax.js";
import { dottedNameOf } from "../parser/walk.js";
import type { Source } from "../source.js";
import type { Evaluator } from "./evaluate.js";
import { textOf, textsOf, type Value } from "./path-values.js";

/** Folders are absolute. */
export type PathChange =
  | {
      kind: "add";
      at: number | "end";
      folders: string[];
      /** Some entries were `pathlib` objects, which the import system passes over. They are not in `folders`. */
      hasPathObjects?: true;
    }
  | { kind: "remove"; folder: string }
  | { kind: "drop"; at: number }
  | { kind: "clear" }
  /** `site.addsitedir`: the folder, and what its `.pth` files name. */
  | { kind: "site"; folder: string }
  /** `pkgutil.extend_path` or `pkg_resources.declare_namespace`. */
  | { kind: "namespace" }
  | { kind: "addpack"; packageName: string }
  | { kind: "unknown" };

export type PathList = "sys.path" | "__path__";

export interface Changes {
  target: PathList;
  changes: PathChange[];
}

const UNKNOWN: PathChange = { kind: "unknown" };
const READS_ONLY = new Set(["index", "count", "copy", "__contains__"]);

/** Says what one assignment, deletion or call does to `sys.path` or `__path__`, if anything. */
export class ChangeReader {
  constructor(
    private readonly source: Source,
    private readonly evaluator: Evaluator,
  ) {}

  ofAssignment(target: Expression, operator: string, value: Expression | undefined): Changes | undefined {
    const isLocalName = target.kind === "name" && target.name !== "__path__" && operator === "=";
    const list = isLocalName ? undefined : this.listOf(target.kind === "subscript" ? target.value : target);
    return list && value && { target: list, changes: this.assigned(list, target, operator, value) };
  }

  ofDeletion(item: Expression): Changes | undefined {
    const target = item.kind === "subscript" ? this.listOf(item.value) : undefined;
    const at = item.kind === "subscript" ? this.numberOf(item.index) : undefined;
    return target && { target, changes: [at === undefined ? UNKNOWN : { kind: "drop", at }] };
  }

  ofCall({ callee, args }: Call): Changes | undefined {
    const name = calledName(callee) ?? "";
    const value = (index: number) => this.evaluator.evaluate(args[index]?.value);
    const folder = (kind: "site" | "remove"): PathChange => {
      const text = textOf(value(0));
      return text === undefined ? UNKNOWN : { kind, folder: this.evaluator.absolute(text) };
    };
    if (name === "declare_namespace") return { target: "__path__", changes: [{ kind: "namespace" }] };
    if (name === "addsitedir") return { target: "sys.path", changes: [folder("site")] };
    const target = callee.kind === "attribute" && !READS_ONLY.has(name) ? this.listOf(callee.value) : undefined;
    if (!target) return undefined;
    let change = UNKNOWN;
    if (name === "append") change = this.add("end", single(value(0)));
    else if (name === "extend") change = this.add("end", value(0));
    else if (name === "insert") change = this.add(this.positionOf(args[0]?.value), single(value(1)));
    else if (name === "remove") change = folder("remove");
    else if (name === "pop") change = { kind: "drop", at: this.numberOf(args[0]?.value) ?? -1 };
    return { target, changes: [change] };
  }

  private listOf(node: Expression | undefined): PathList | undefined {
    const value = this.evaluator.evaluate(node);
    const name = value?.kind === "symbol" ? value.text.replace(/^os\./, "") : undefined;
    return name === "sys.path" || name === "__path__" ? name : undefined;
  }

  private assigned(list: PathList, target: Expression, operator: string, value: Expression): PathChange[] {
    if (value.kind === "call") {
      const packageName = stringValue(this.source, value.args[0]?.value);
      if (calledName(value.callee) === "extend_path") return [{ kind: "namespace" }];
      if (calledName(value.callee) === "addpack" && packageName) return [{ kind: "addpack", packageName }];
    }
    const evaluated = this.evaluator.evaluate(value);
    if (operator !== "=") return [this.add("end", evaluated)];
    if (target.kind === "subscript") {
      const bounds = target.index.kind === "slice" ? target.index.bounds : undefined;
      const [low, high] = (bounds ?? [target.index]).map((bound) => bound && this.numberOf(bound));
      if (!bounds && low !== undefined) return [{ kind: "drop", at: low }, this.add(low, single(evaluated))];
      if (high !== undefined && high === (low ?? 0)) return [this.add(high, evaluated)];
      if (!bounds || bounds.some(Boolean)) return [UNKNOWN];
    }
    if (evaluated?.kind !== "list") return [UNKNOWN];
    const current = evaluated.items.findIndex((item) => item.kind === "symbol" && item.text === list);
    const before = this.add(0, { kind: "list", items: evaluated.items.slice(0, Math.max(0, current)) });
    const after = this.add("end", { kind: "list", items: evaluated.items.slice(current + 1) });
    if (before.kind === "unknown" || after.kind === "unknown") return [UNKNOWN];
    return current < 0 ? [{ kind: "clear" }, after] : [before, after];
  }

  private numberOf(node: Expression | undefined): number | undefined {
    const value = this.evaluator.evaluate(node);
    return value?.kind === "number" ? value.number : undefined;
  }

  private positionOf(node: Expression | undefined): number | "end" | undefined {
    const isLength = node?.kind === "call" && dottedNameOf(node.callee) === "len" && this.listOf(node.args[0]?.value);
    return isLength ? "end" : this.numberOf(node);
  }

  private add(at: number | "end" | undefined, list: Value | undefined): PathChange {
    if (at === undefined || list?.kind !== "list") return UNKNOWN;
    const texts = textsOf(list.items.filter(({ kind }) => kind !== "path"));
    if (!texts) return UNKNOWN;
    const folders = texts.map((text) => this.evaluator.absolute(text));
    return { kind: "add", at, folders, ...(texts.length < list.items.length && { hasPathObjects: true }) };
  }
}

function calledName(callee: Expression): string | undefined {
  return callee.kind === "attribute" ? callee.attribute.name : dottedNameOf(callee);
}

function single(item: Value | undefined): Value | undefined {
  return item && { kind: "list", items: [item] };
}
