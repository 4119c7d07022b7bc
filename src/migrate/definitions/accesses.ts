import { leafName } from "../../python/names.js";
import { type Outline, outlineOf, type TimedUse } from "../../python/outline/outline.js";
import { plainBody, stringValue } from "../../python/parser/literal.js";
import type { Call, Name } from "../../python/parser/syntax.js";
import { dottedNameOf } from "../../python/parser/walk.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Span } from "../../python/source.js";
import { WordSearch } from "../../references/word-search.js";
import type { Address, ModuleNames } from "./addresses.js";

/** Code that asks a module for a name: `util.slug`, `getattr(util, "slug")`, `patch.object(util, "slug")`. */
export interface Access {
  address: Address;
  use: TimedUse;
  module: Span;
  /** Undefined where it cannot be respelled alone, as in `patch.multiple(util, slug=fake)`. */
  name: Span | undefined;
  /** It gives the name another value. */
  isPatch: boolean;
}

const ONLY_READS = new Set(["getattr", "hasattr"]);

/** Whether a word stands after a dot or a quote, which is where a module can be asked for it. */
export function mayAccess(facts: PythonFile, words: WordSearch): boolean {
  const { bytes } = facts.source;
  const isAttribute = (offset: number) => /[.'"]\s*$/.test(bytes.toString("latin1", Math.max(0, offset - 2), offset));
  return words.outsideImports(facts, isAttribute) || bytes.includes(".multiple(");
}

export function accessesIn(names: ModuleNames, outline: Outline, words: ReadonlySet<string>): Access[] {
  const dotted = outline.uses.flatMap((use): Access[] => {
    const { chain, stores } = use;
    const way = chain.some(({ name }, index) => index > 0 && words.has(name)) && names.through(outline.facts.path, use);
    if (!way) return [];
    const name = chain[way.depth];
    const passed = modulesAskedFor(names, outline, use, way.depth, words);
    if (!name || !words.has(name.name)) return passed;
    const module = { start: use.head.start, end: (chain[way.depth - 1] as Name).end };
    return [
      ...passed,
      { address: { module: way.module, name: name.name }, use, module, name, isPatch: stores && name === chain.at(-1) },
    ];
  });
  return [...dotted, ...outline.calls.flatMap((call) => accessesBy(names, outline, call, words))];
}

/** In `util.os.getcwd`, `util` is asked for `os`. */
function modulesAskedFor(
  names: ModuleNames,
  outline: Outline,
  use: TimedUse,
  depth: number,
  words: ReadonlySet<string>,
): Access[] {
  return use.chain.slice(1, depth).flatMap((name, index) => {
    const chain = use.chain.slice(0, index + 1);
    const module = words.has(name.name) ? moduleOfUse(names, outline, { ...use, chain }) : undefined;
    if (module === undefined) return [];
    const span = { start: use.head.start, end: (chain.at(-1) as Name).end };
    return [
      {
        address: { module, name: name.name },
        use,
        module: span,
        name,
        isPatch: use.stores && name === use.chain.at(-1),
      },
    ];
  });
}

/** The module that a whole dotted name stands for. */
export function moduleOfUse(names: ModuleNames, outline: Outline, use: TimedUse): string | undefined {
  const way = names.through(outline.facts.path, use);
  return way?.depth === use.chain.length ? way.module : undefined;
}

function accessesBy(names: ModuleNames, outline: Outline, call: Call, words: ReadonlySet<string>): Access[] {
  const { source } = outline;
  return call.args.flatMap(({ value, keyword }, index): Access[] => {
    const isKeyword = keyword !== undefined && words.has(keyword) && dottedNameOf(call.callee)?.endsWith(".multiple");
    const body = value.kind === "string" && !isKeyword ? plainBody(source, value) : undefined;
    const name = isKeyword ? keyword : body && body.end - body.start < 200 && source.slice(body.start, body.end);
    const holder = name && words.has(name) ? call.args[isKeyword ? 0 : index - 1]?.value : undefined;
    const use = outline.asUse(holder);
    const module = use && moduleOfUse(names, outline, use);
    if (!name || !holder || !use || module === undefined) return [];
    const isPatch = !ONLY_READS.has(leafName(dottedNameOf(call.callee) ?? ""));
    return [{ address: { module, name }, use, module: holder, name: body, isPatch }];
  });
}

/**
 * How something outside a module gets at one of its names. A `copy` is taken once, by an import; a `read` sees a
 * later value too; a `path` only passes through, as `patch("util.os.getcwd")` does. An `inflexible` patch cannot
 * be respelled.
 */
export type Way = "copy" | "read" | "patch" | "store" | "path" | "inflexible";

/** What the imports of a file ask any module for, among some names. */
export function importedBy(names: ModuleNames, facts: PythonFile, words: ReadonlySet<string>): [Address, Way][] {
  const file = facts.path;
  return facts.imports.flatMap((statement) =>
    statement.names
      .filter(({ name }) => statement.from && words.has(name))
      .map(({ name }): [Address, Way] => [
        { module: names.fromOf(file, statement), name },
        statement.context.scope === "function" ? "read" : "copy",
      ]),
  );
}

/** The same for its code. */
export function accessedBy(names: ModuleNames, facts: PythonFile, words: ReadonlySet<string>): [Address, Way][] {
  if (!mayAccess(facts, new WordSearch(words))) return [];
  const wayOf = (access: Access): Way =>
    !access.name ? "inflexible" : !access.isPatch ? "read" : access.use.stores ? "store" : "patch";
  return [
    ...patchedByKeyword(outlineOf(facts), words),
    ...accessesIn(names, outlineOf(facts), words).map((access): [Address, Way] => [access.address, wayOf(access)]),
  ];
}

/** `patch.multiple("billing", send=fake)` */
function patchedByKeyword({ calls, source }: Outline, words: ReadonlySet<string>): [Address, Way][] {
  return calls.flatMap(({ callee, args }) => {
    const module = dottedNameOf(callee)?.endsWith(".multiple") ? stringValue(source, args[0]?.value) : undefined;
    return args.flatMap(({ keyword: name = "" }): [Address, Way][] =>
      module && words.has(name) ? [[{ module, name }, "inflexible"]] : [],
    );
  });
}
