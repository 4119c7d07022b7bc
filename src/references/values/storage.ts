import type { Expression, Name } from "../../python/parser/syntax.js";
import { chainOf, dottedNameOf } from "../../python/parser/walk.js";
import type { Variable } from "../../python/scopes/scopes.js";
import type { Code } from "./code.js";
import { MOST_FILES, toAnyField, toOwnField } from "./fields.js";
import { inside, iterated, lookedUp, type Shape } from "./shape.js";
import type { Carrier, Trail } from "./trail.js";

/** Assigns the value to a target, whose names are bound from `boundAt` on. Without that, it joins what they hold. */
export function store(
  trail: Trail,
  from: Carrier,
  target: Expression,
  shape: Shape | undefined,
  boundAt?: number,
): void {
  const { code } = from;
  if (!shape || trail.endsIn({ ...from, shape }, code, target)) return;
  if (target.kind === "name") toVariable(trail, from, target, shape, boundAt);
  else if (target.kind === "attribute") toAttribute(trail, from, target, shape);
  else if (target.kind === "subscript") {
    const key = code.constant(target.index);
    if (target.index.kind === "slice") store(trail, from, target.value, shape);
    else store(trail, from, target.value, inside({ in: "value", key }, shape));
    if (key !== undefined) toAnyField(trail, from, key, shape);
  } else if (target.kind === "tuple" || target.kind === "list") {
    const isSpread = target.items.some(({ kind }) => kind === "operation");
    for (const [index, item] of target.items.entries()) {
      if (item.kind === "operation") store(trail, from, item.operands[0] as Expression, shape, boundAt);
      else store(trail, from, item, isSpread ? iterated(shape) : lookedUp(shape, index), boundAt);
    }
  } else if (
    target.kind === "call" &&
    target.callee.kind === "attribute" &&
    target.callee.attribute.name === "setdefault"
  ) {
    store(trail, from, target.callee.value, inside({ in: "value", key: code.constant(target.args[0]?.value) }, shape));
  }
}

function toVariable(trail: Trail, from: Carrier, target: Name, shape: Shape, boundAt: number | undefined): void {
  const { code } = from;
  const held = boundAt === undefined ? code.readAt(target)?.variable : undefined;
  for (const use of code.usesNamed(target.name)) {
    const isReached = held ? use.variable === held : code.bindingsAt(use).some(({ offset }) => offset === boundAt);
    if (isReached && use.chain[0] !== target) trail.go(from, use.chain[0] as Name, shape);
  }
  const global = code.scopes.module.variables.get(target.name);
  if (global && (global === held || global.bindings.some(({ offset }) => offset === boundAt))) {
    toOtherModules(trail, from, global, shape);
  } else if (code.definitionAround(target.start)?.kind === "class") {
    toOwnField(trail, from, code, target, target.name, shape);
    toAnyField(trail, from, target.name, shape);
  }
}

function toAttribute(
  trail: Trail,
  from: Carrier,
  target: Extract<Expression, { kind: "attribute" }>,
  shape: Shape,
): void {
  const { code } = from;
  const { name } = target.attribute;
  const owner = trail.meanings.of(code, target.value);
  if (owner?.kind === "class" || owner?.kind === "instance") toOwnField(trail, from, code, target, name, shape);
  else {
    const written = dottedNameOf(target);
    const head = chainOf(target)?.[0];
    for (const use of head ? code.usesNamed(head.name) : []) {
      const last = use.chain.find((_, index) => dottedNameAt(use.chain, index) === written);
      const read = last && use.variable === code.readAt(head as Name)?.variable && code.expressionAt(last.start);
      if (read && read !== target) trail.go(from, read, shape);
    }
    if (owner?.kind !== "module") trail.end({ kind: "escaped", at: from, names: name });
  }
  toAnyField(trail, from, name, shape);
}

function dottedNameAt(chain: readonly Name[], index: number): string {
  return chain
    .slice(0, index + 1)
    .map(({ name }) => name)
    .join(".");
}

/** A global is read elsewhere by an import of it, as an attribute of its module, or through some object of settings. */
function toOtherModules(trail: Trail, from: Carrier, { name, bindings }: Variable, shape: Shape): void {
  const { base } = trail;
  const home = from.code;
  if (home.host || !trail.isFirst(`${home.file}:${name} ${JSON.stringify(shape)}`)) return;
  if (name === name.toUpperCase()) toAnyField(trail, from, name, shape);
  const others = base.filesWith(name).filter((file) => file !== home.file);
  if (others.length > MOST_FILES * 10 || bindings.length === 0) return;
  for (const file of others.filter((other) => mayReach(trail, other, home, name)).slice(0, MOST_FILES)) {
    const code = base.codeOf(file);
    for (const read of readsFrom(trail, code, home.file, name)) trail.go(from, read, shape, { code, calls: [] });
  }
}

/** From its imports alone: whether a file has the name, or the module that holds it. */
function mayReach({ base }: Trail, file: string, home: Code, name: string): boolean {
  const { resolver } = base;
  return resolver.importsOf(file).some(({ name: imported, target }) => {
    if (target.status !== "found" || target.module.origin !== "project") return false;
    if (!target.isModule && imported.name !== name && imported.name !== "*") return false;
    const member = target.module.file === home.file ? undefined : resolver.members.find(target.module, name);
    const isOuter = target.isModule && home.importer.name.startsWith(`${target.module.name}.`);
    return isOuter || !member || (member.kind === "definition" && member.file === home.file);
  });
}

function readsFrom({ base, meanings }: Trail, code: Code, home: string, name: string): Expression[] {
  const { resolver } = base;
  const isHome = (member: ReturnType<typeof resolver.members.find>) =>
    member.kind === "definition" && member.file === home;
  const imported = resolver.importsOf(code.file).flatMap(({ name: each, target }) => {
    const isIt = target.status === "found" && !target.isModule && (each.name === name || each.name === "*");
    return isIt && isHome(resolver.members.find(target.module, name)) ? (each.alias ?? name) : [];
  });
  const plain = [...new Set(imported)]
    .flatMap((local) => code.usesNamed(local))
    .filter(({ variable }) => !variable || variable.bindings.some((binding) => binding.imported));
  const attributes = base
    .offsetsOf(name, code.file, (bytes, at) => bytes[at - 1] === 46)
    .flatMap((offset) => {
      const read = code.expressionAt(offset);
      const owner =
        read?.kind === "attribute" && read.attribute.name === name ? meanings.of(code, read.value) : undefined;
      return read && owner?.kind === "module" && isHome(resolver.members.find(owner.module, name)) ? read : [];
    });
  return [...plain.map(({ chain }) => chain[0] as Name), ...attributes];
}
