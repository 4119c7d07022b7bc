import { leafName } from "../../python/names.js";
import { type Block, isDecorator, leavesOf } from "../../python/outline/blocks.js";
import { holds, isGlobal, type Outline, outlineOf, type TimedUse } from "../../python/outline/outline.js";
import { rootOf } from "../../python/outline/top-definitions.js";
import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import { chainOf, dottedNameOf, forEachStatement } from "../../python/parser/walk.js";
import { isProjectFile, type ModuleNames } from "./addresses.js";
import { definitionsByName } from "./exodus.js";

/* What code does as it loads, besides binding names. A module that does such things must go on being loaded. */

const ENROLS = /regist|route|receiver|connect|listen|subscribe|hook|task|command|handler|^add|^on$|^on_|plugin|admin/i;
export const MUTATES = /^(?:append|add|extend|insert|update|setdefault|register\w*|connect)$/;
const WATCHES_SUBCLASSES =
  /\b(?:__init_subclass__|__subclasses__|metaclass|__metaclass__)\b(?!\s*=\s*(?:abc\.)?ABCMeta|\s*=\s*type\b)/;
const ENROLLING_BASE = /(?:Model|Base|Document|Plugin|Task|Resource)$|^(?:Abstract(?:Base)?User|Page)$/;

/** The decorators by which a block enters what it defines in a table somewhere, as written. */
export function enrollingDecorators(names: ModuleNames, outline: Outline, block: Block): string[] {
  return leavesOf(block.statements)
    .flatMap((statement) => (statement.kind === "expression" && isDecorator(statement) ? statement.values : []))
    .map((value) => (value.kind === "call" ? value.callee : value))
    .filter((callee) => enrols(names, outline, callee))
    .map((callee) => rootOf(callee) ?? "");
}

/** Whether running a block matters even if nothing uses the names that it binds. */
export function hasEffect(names: ModuleNames, outline: Outline, block: Block): boolean {
  return (
    enrollingDecorators(names, outline, block).length > 0 ||
    leavesOf(block.statements).some(
      (statement) => statement.kind === "class" && isWatched(names, outline, statement.bases, 0),
    )
  );
}

/** The variables whose values a top-level statement calls or changes, for the sake of doing so. */
export function actedOn(block: Block): string[] {
  if (block.kind !== "code") return [];
  return leavesOf(block.statements).flatMap((statement) => {
    if (statement.kind === "assign")
      return statement.targets.flatMap((each) =>
        each.kind === "attribute" || each.kind === "subscript" ? (rootOf(each) ?? []) : [],
      );
    const [value] = statement.kind === "expression" && statement.keyword === "" ? statement.values : [];
    return value?.kind === "call" ? (rootOf(value.callee) ?? []) : [];
  });
}

/** The top-level definition of the project that a dotted name leads into, and how many names are left over. */
function definitionAt(names: ModuleNames, outline: Outline, expression: Expression) {
  const { resolver } = names;
  const use = outline.asUse(expression);
  const way = use && names.through(outline.facts.path, use);
  const module = way ? resolver.findModule(way.module) : resolver.moduleAt(outline.facts.path);
  const name = use?.chain[way?.depth ?? 0]?.name;
  const from = use?.variable?.bindings[0]?.imported?.statement;
  const origin = way ? module : from?.from ? resolver.findModule(names.fromOf(outline.facts.path, from)) : module;
  const member = module && name && origin?.origin === "project" ? resolver.members.find(module, name) : undefined;
  const rest = (use?.chain.length ?? 0) - (way?.depth ?? 0) - 1;
  const isStandard = origin?.origin === "stdlib" || member?.kind === "missing";
  if (member?.kind !== "definition" || !isProjectFile(member.file)) return { rest, isStandard };
  const owner = outlineOf(resolver.project.sources.get(member.file));
  return { rest, isStandard, owner, block: owner.blockAt(member.offset) };
}

function enrols(names: ModuleNames, outline: Outline, callee: Expression): boolean {
  const { owner, block, rest, isStandard } = definitionAt(names, outline, callee);
  const leaf = leafName(dottedNameOf(callee) ?? "");
  if (rest > 0) return !["setter", "getter", "deleter"].includes(leaf);
  if (!owner || !block) return isStandard ? leaf === "register" : ENROLS.test(leaf);
  const isAlias = block.statements.every(({ kind }) => kind === "assign");
  return (
    (isAlias && ENROLS.test(owner.source.slice(block.start, block.end))) ||
    ENROLS.test(leaf) ||
    changesGlobals(owner, block)
  );
}

function changesGlobals(outline: Outline, block: Block): boolean {
  const isShared = (expression: Expression) => {
    let root = expression;
    while (root.kind === "attribute" || root.kind === "subscript") root = root.value;
    const use = root === expression ? undefined : outline.asUse(root);
    return use !== undefined && isGlobal(use);
  };
  let changes = false;
  forEachStatement(block.statements, (statement: Statement) => {
    changes ||= statement.kind === "global" || (statement.kind === "assign" && statement.targets.some(isShared));
  });
  const mutates = ({ callee, args }: Call) => {
    if (callee.kind === "attribute") return MUTATES.test(callee.attribute.name) && isShared(callee);
    const owner = dottedNameOf(callee) === "setattr" ? outline.asUse(args[0]?.value) : undefined;
    return owner !== undefined && isGlobal(owner);
  };
  return changes || outline.calls.some((call) => holds(block, call.start) && mutates(call));
}

function isWatched(names: ModuleNames, outline: Outline, bases: readonly Expression[], depth: number): boolean {
  return bases.some((base) => {
    const { owner, block, isStandard } = definitionAt(names, outline, base.kind === "subscript" ? base.value : base);
    const name = chainOf(base)?.at(-1)?.name ?? "";
    if (!owner || !block) return !isStandard && name !== "BaseModel" && ENROLLING_BASE.test(name);
    const classes = leavesOf(block.statements).filter((statement) => statement.kind === "class");
    if (classes.length === 0) return ENROLLING_BASE.test(name);
    const isAsked = [owner, outline].some(({ source }) => source.bytes.includes(`${name}.__subclasses__`));
    if (isAsked || WATCHES_SUBCLASSES.test(owner.source.slice(block.start, block.end)) || /Meta$/.test(name))
      return true;
    return depth < 10 && classes.some((each) => isWatched(names, owner, each.bases, depth + 1));
  });
}

const CONSTRUCTS = ["__init__", "__new__", "__post_init__", "__call__", "__set_name__"];
const firstRuns = new WeakMap<Outline, Map<TimedUse, Block>>();

/** The first block that looks a use up as the module loads, itself or by calling the function that holds it. */
export function firstRunBy(outline: Outline, use: TimedUse): Block | undefined {
  const known = firstRuns.get(outline) ?? findFirstRuns(outline);
  firstRuns.set(outline, known);
  return known.get(use);
}

function findFirstRuns(outline: Outline): Map<TimedUse, Block> {
  const runs = new Map<TimedUse, Block>();
  const entered = new Set<Statement>();
  const methods = new Set<string>(["__init_subclass__"]);
  const classes = new Set<Statement & { kind: "class" }>();
  for (const block of outline.blocks.filter(({ kind }) => kind !== "main")) {
    const pending = outline.usesIn(block).filter(({ when }) => when === "load");
    const enter = (body: Statement) => {
      if (entered.has(body)) return;
      entered.add(body);
      pending.push(
        ...outline
          .usesIn(outline.blockAt(body.start))
          .filter(({ head, when }) => when === "call" && holds(body, head.start)),
      );
    };
    for (const use of pending) {
      if (!runs.has(use)) runs.set(use, block);
      const isCalled = outline.after(use) === "(" || outline.source.before(use.head.start).trim() === "@";
      if (isCalled)
        for (const name of use.chain.length > 1 ? [use.chain.at(-1)?.name ?? ""] : CONSTRUCTS) methods.add(name);
      const blocks = isGlobal(use) ? (definitionsByName(outline).get(use.head.name)?.blocks ?? []) : [];
      for (const statement of blocks.flatMap(({ statements }) => leavesOf(statements))) {
        if (statement.kind === "def" && isCalled && use.chain.length === 1) enter(statement);
        if (statement.kind === "class" && (isCalled || statement.body.some(watchesSubclasses))) classes.add(statement);
      }
      for (const { body } of isCalled || blocks.length > 0 ? classes : [])
        for (const method of body) if (method.kind === "def" && methods.has(method.name.name)) enter(method);
    }
  }
  return runs;
}

function watchesSubclasses(statement: Statement): boolean {
  return statement.kind === "def" && statement.name.name === "__init_subclass__";
}
