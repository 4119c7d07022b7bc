import { topName } from "../../../python/names.js";
import { stringValue } from "../../../python/parser/literal.js";
import type { Call, Expression, Statement, StringLiteral } from "../../../python/parser/syntax.js";
import {
  chainOf,
  childrenOf,
  dottedNameOf,
  expressionsOf,
  forEachExpression,
  forEachStatement,
} from "../../../python/parser/walk.js";
import type { Role } from "../../../references/names/known-positions.js";
import type { Unit } from "../unit.js";

/** An expression that stands where a module's name is known to. */
export interface Slot {
  value: Expression;
  role: Role | "app-name" | "changed-module-key";
  call?: Call;
  /** The call is a whole statement, so its result is not used. */
  isDiscarded?: boolean;
}

export interface FoundStrings {
  slots: Slot[];
  docstrings: StringLiteral[];
  /** Every other literal, those in slots too. */
  literals: StringLiteral[];
  /** For each expression, the attribute access that is made on it. */
  accesses: Map<Expression, Extract<Expression, { kind: "attribute" }>>;
}

const NAME_ATTRIBUTES = /^__name__$|^__package__$|\.__module__$/;

/** Sorts a file's strings by where they stand. */
export function findStrings(unit: Unit, syntax: readonly Statement[]): FoundStrings {
  return new StringFinder(unit).find(syntax);
}

class StringFinder {
  private readonly found: FoundStrings = { slots: [], docstrings: [], literals: [], accesses: new Map() };
  /** The full name of each name that an import binds. */
  private readonly imported = new Map<string, string>();
  private statement: Statement | undefined;

  constructor(private readonly unit: Unit) {
    for (const { from, names } of unit.facts.imports) {
      for (const { name, alias } of names) {
        if (from || alias) this.imported.set(alias ?? name, from?.module ? `${from.module}.${name}` : name);
      }
    }
  }

  find(syntax: readonly Statement[]): FoundStrings {
    forEachStatement(syntax, (statement, owner) => {
      this.statement = statement;
      const [first] = statement.kind === "expression" && statement.keyword === "" ? statement.values : [];
      if (first?.kind === "string") this.found.docstrings.push(first);
      else forEachExpression(expressionsOf(statement), (node) => this.visit(node));
      if (statement.kind === "assign" && statement.value) this.assignment(statement.targets, statement.value, owner);
    });
    return this.found;
  }

  private fullName(node: Expression): string {
    const dotted = dottedNameOf(node) ?? (node.kind === "attribute" ? `?.${node.attribute.name}` : "");
    const head = topName(dotted);
    return (this.imported.get(head) ?? head) + dotted.slice(head.length);
  }

  private text(node: Expression | undefined): string | undefined {
    return stringValue(this.unit.source, node);
  }

  private add(value: Expression | undefined, role: Slot["role"] | undefined, call?: Call): void {
    if (!value || !role) return;
    if (role === "nested") {
      forEachExpression([value], (node) => node.kind === "string" && this.found.slots.push({ value: node, role }));
      return;
    }
    if (role === "label" && value.kind === "dict") {
      for (const { key } of value.entries) this.add(key, role);
      return;
    }
    const isList = (node: Expression) => node.kind === "list" || node.kind === "tuple" || node.kind === "set";
    // The second item of `include(("blog.urls", "blog"))` is a namespace.
    const isPair = value.kind === "tuple" && call !== undefined && this.fullName(call.callee).endsWith(".include");
    if (isList(value) || (value.kind === "operation" && value.operands.some(isList))) {
      for (const item of childrenOf(value).slice(0, isPair ? 1 : undefined)) this.add(item, role, call);
    } else if (value.kind === "operation" && value.operators.join() === "if,else") {
      for (const branch of [value.operands[0], value.operands[2]]) this.add(branch, role, call);
    } else {
      const isDiscarded =
        this.statement?.kind === "expression" && this.statement.keyword === "" && this.statement.values[0] === call;
      this.found.slots.push({ value, role, isDiscarded, ...(call && { call }) });
    }
  }

  private assignment(targets: readonly Expression[], value: Expression, owner: Statement | undefined): void {
    const { positions } = this.unit.context;
    const isAppConfig =
      owner?.kind === "class" && owner.bases.some((base) => this.fullName(base).endsWith("AppConfig"));
    for (const target of targets) {
      const name = dottedNameOf(target) ?? "";
      const key = target.kind === "subscript" ? this.text(target.index) : undefined;
      if (isAppConfig && name === "name") this.add(value, "app-name");
      else this.add(value, key === undefined ? positions.ofVariable(name) : positions.ofKey(key));
    }
  }

  private visit(node: Expression): void {
    if (node.kind === "string") this.found.literals.push(node);
    else if (node.kind === "attribute" && node.value.kind !== "name") this.found.accesses.set(node.value, node);
    else if (node.kind === "call") this.call(node);
    else if (node.kind === "dict") this.dictionary(node.entries);
    else if (node.kind === "subscript" && this.isSysModules(node.value)) {
      const { statement } = this;
      const changed =
        statement?.kind === "assign"
          ? statement.targets
          : statement?.kind === "expression" && statement.keyword === "del"
            ? statement.values
            : [];
      this.add(node.index, changed.includes(node) ? "changed-module-key" : "module-key");
    } else if (node.kind === "list" || node.kind === "tuple") {
      // [sys.executable, "-m", "util"]
      const flag = node.items.findIndex(
        (item) => item.kind === "string" && item.end - item.start === 4 && this.text(item) === "-m",
      );
      const program =
        flag > 0 ? this.unit.source.slice((node.items[0] as Expression).start, (node.items[0] as Expression).end) : "";
      if (/python|executable/i.test(program)) this.add(node.items[flag + 1], "name");
    } else if (node.kind === "operation") this.comparisons(node.operators, node.operands);
  }

  private isSysModules(node: Expression | undefined): boolean {
    return (
      node !== undefined &&
      (chainOf(node)?.at(-1)?.name === "modules" ? this.fullName(node) : this.text(node)) === "sys.modules"
    );
  }

  private comparisons(operators: readonly string[], operands: readonly Expression[]): void {
    if (!operators.some((operator) => ["in", "not in", "==", "!="].includes(operator))) return;
    for (const [index, operand] of operands.entries()) {
      const [left, right] = [operands[index - 1], operands[index + 1]];
      if (operand.kind !== "string") continue;
      const between = (a: Expression, b: Expression) => this.unit.source.slice(a.end, b.start).trim();
      const isName = (other: Expression | undefined) =>
        other !== undefined && NAME_ATTRIBUTES.test(dottedNameOf(other) ?? "");
      if (right && right.kind !== "string" && this.isSysModules(right) && between(operand, right).endsWith("in"))
        this.add(operand, "module-key");
      else if (
        (left && isName(left) && /^[=!]=$/.test(between(left, operand))) ||
        (right && isName(right) && /^[=!]=$/.test(between(operand, right)))
      ) {
        this.add(operand, "name");
      }
    }
  }

  private call(call: Call): void {
    const callee = this.fullName(call.callee);
    const [first, second] = call.args.map(({ value }) => value);
    for (const { role, slots } of this.unit.context.positions.ofCall(callee)) {
      // A class's own `import_module` may take anything.
      if (role === "import" && callee.startsWith("self.")) continue;
      for (const [index, { keyword, value }] of call.args.entries()) {
        const isSlot =
          keyword === undefined ? slots.includes(String(index)) || slots.includes("*") : slots.includes(keyword);
        // `monkeypatch.setattr(module, "name", value)` takes an object, and no dotted string.
        const takesObject =
          role === "patch" &&
          (callee.includes("monkeypatch")
            ? call.args.length > (callee.endsWith("setattr") ? 2 : 1) && !call.args[2]?.keyword
            : /dict$|multiple$/.test(callee)) &&
          value.kind !== "string";
        if (isSlot && !takesObject)
          this.add(value, role === "module-key" && !callee.endsWith(".get") ? "changed-module-key" : role, call);
      }
    }
    const isAssertion = /\.assertEquals?$/.test(callee) && first && second;
    if (isAssertion && dottedNameOf(first)?.endsWith(".__module__")) this.add(second, "name");
    else if (/\.(?:append|extend|insert)$/.test(callee)) {
      this.add(
        call.args.at(-1)?.value,
        this.unit.context.positions.ofVariable(callee.slice(0, callee.lastIndexOf("."))),
      );
    } else if (
      /\.(?:setdefault|setenv|get|getenv|putenv)$/.test(callee) &&
      this.text(first) === "DJANGO_SETTINGS_MODULE"
    ) {
      this.add(second, "name");
    } else if (/(?:patch\.dict|\.(?:set|del)item)$/.test(callee) && second && this.isSysModules(first)) {
      const keys = second.kind === "dict" ? second.entries.map(({ key }) => key) : [second];
      for (const key of keys) this.add(key, "changed-module-key");
    }
  }

  private dictionary(entries: Extract<Expression, { kind: "dict" }>["entries"]): void {
    for (const { key, value } of entries) {
      const text = key && value.kind !== "number" ? this.text(key) : undefined;
      if (text === undefined) continue;
      this.add(value, this.unit.context.positions.ofKey(text));
      if (text === "loggers" && value.kind === "dict")
        for (const logger of value.entries) this.add(logger.key, "logger");
    }
  }
}

/** The attributes read from an expression, as in `import_module("p").q.go`. */
export function accessesOn(node: Expression, { accesses }: FoundStrings) {
  const chain = [];
  for (let access = accesses.get(node); access; access = accesses.get(access)) chain.push(access.attribute);
  return chain;
}
