import type { Scalar, Setting } from "../../../formats/setting.js";
import { parse } from "../../../python/parser/parser.js";
import type { Call, Expression } from "../../../python/parser/syntax.js";
import { argumentOf, forEachExpression } from "../../../python/parser/walk.js";
import { Source, type Span } from "../../../python/source.js";
import { calleeName, type Field, ScriptValues } from "./script-values.js";

/** What `setup.py` adds to a setting. */
export interface BuildSetting extends Setting {
  /** Whether part of the value is known only at run time. */
  isComputed?: boolean;
  /** For a call or a dictionary written out: its bracket, and the arguments or entries that a new one may follow. */
  holder?: { kind: "call" | "dict"; open: number; members: Span[] };
}

const FINDERS = ["find_packages", "find_namespace_packages"];
const EXTENSIONS = /^(?:Pybind11|Cpp|CUDA|Rust|C)?Extension$/;
const TABLES = ["package_data", "exclude_package_data", "package_dir", "entry_points", "use_scm_version"];
/** Calls that give what their argument lists or matches. */
const TRANSPARENT = ["list", "tuple", "sorted", "glob"];

/** The arguments of `setup()`, and of the calls that describe extensions, under the keys that `pyproject.toml` has. */
export function readSetupScript(text: string): BuildSetting[] {
  const source = Source.fromText(text);
  const script = new ScriptValues(source, parse(source));
  return script.calls.flatMap((call) => {
    const name = calleeName(call) ?? "";
    if (name === "setup") return tableSettings(script, [], call);
    if (name === "cythonize") return argumentSettings(script, call, [keyFor(script, call, name)], ["module_list"]);
    if (!EXTENSIONS.test(name)) return [];
    return argumentSettings(
      script,
      call,
      [keyFor(script, call, "ext-modules")],
      ["name", "sources"],
      ["depends", "include_dirs"],
    );
  });
}

function keyFor(script: ScriptValues, node: Expression, text: string): Scalar {
  return { ...script.spanOf(node), text, quote: "" };
}

function tableSettings(script: ScriptValues, keys: Scalar[], root: Expression): BuildSetting[] {
  const { fields, holders, isWhole } = script.fieldsOf(root);
  // Entry points may be one string in the form of an INI file.
  if (holders.length === 0 && keys.length > 0) return [listSetting(script, keys, root)];
  // A new argument goes beside its fellows, which a dictionary may hold for several calls.
  const holder = holderOf(script, holders.find((node) => membersOf(script, node).length > 0) ?? holders[0] ?? root);
  const table = { keys, values: [], span: script.spanOf(root), isList: false, isComputed: !isWhole, holder };
  return [table, ...fields.flatMap((field) => fieldSettings(script, keys, field))];
}

function fieldSettings(script: ScriptValues, outer: Scalar[], { key, value }: Field): BuildSetting[] {
  const keys = [...outer, key];
  if (outer.length === 0 && TABLES.includes(key.text)) return tableSettings(script, keys, value);
  const finders: Call[] = [];
  const list = listSetting(script, keys, value, finders);
  const [finder] = finders;
  if (!finder) return key.text === "packages" && list.isComputed ? [list, ...innerSearch(script, keys, value)] : [list];
  const findKeys = [...keys, keyFor(script, finder, "find")];
  const values = [keyFor(script, finder, calleeName(finder) ?? "")];
  return [
    { ...list, isComputed: list.isComputed || finders.length > 1 },
    { keys: findKeys, values, span: script.spanOf(finder), isList: false, holder: holderOf(script, finder) },
    ...argumentSettings(script, finder, findKeys, ["where", "exclude", "include"]),
  ];
}

/** `["p." + name for name in find_packages("p")]` names a package twice: as a prefix, and as a folder. */
function innerSearch(script: ScriptValues, keys: Scalar[], value: Expression): BuildSetting[] {
  const settings: BuildSetting[] = [];
  script.follow(value, (node) => {
    if (node.kind !== "comprehension") return node.kind === "operation" ? node.operands : [];
    const finder = node.clauses[0]?.iterable;
    if (finder?.kind !== "call" || !FINDERS.includes(calleeName(finder) ?? "")) return [];
    const values: Scalar[] = [];
    forEachExpression(node.elements, (part) => {
      const prefix = script.scalarOf(part) ?? (part.kind === "string" ? script.firstPartOf(part) : undefined);
      if (prefix && values.every(({ end }) => end <= prefix.start)) values.push(prefix);
    });
    settings.push({
      keys: [...keys, keyFor(script, node, "prefix")],
      values,
      span: script.spanOf(node),
      isList: false,
    });
    settings.push(...argumentSettings(script, finder, [...keys, keyFor(script, finder, "inside")], ["where"]));
    return [];
  });
  return settings;
}

function argumentSettings(
  script: ScriptValues,
  call: Call,
  keys: Scalar[],
  positional: string[],
  named: string[] = [],
) {
  return [...positional, ...named].flatMap((name, index) => {
    const value = argumentOf(call, index < positional.length ? index : undefined, name);
    return value ? listSetting(script, [...keys, keyFor(script, value, name)], value) : [];
  });
}

/** An item such as `NAME` is given where it is used, since the same constant usually names the distribution too. */
function listSetting(script: ScriptValues, keys: Scalar[], value: Expression, finders?: Call[]): BuildSetting {
  const list: BuildSetting = { keys, values: [], span: script.spanOf(value), isList: false };
  const isEntryPoint = keys[0]?.text === "entry_points";
  script.follow(value, (node) => {
    const name = calleeName(node) ?? "";
    const scalar = isEntryPoint && node.kind === "name" ? undefined : script.scalarOf(node);
    if (scalar) list.values.push(scalar);
    else if (node.kind === "name" && /^(?:True|False)$/.test(node.name))
      list.values.push(keyFor(script, node, node.name));
    else if (script.isVariable(node)) return [];
    else if (node.kind === "list" || node.kind === "tuple") {
      if (!list.isList && list.values.length === 0) Object.assign(list, { isList: true, span: script.spanOf(node) });
      return node.items;
    } else if (node.kind === "call" && finders && FINDERS.includes(name) && !script.functions.has(name))
      finders.push(node);
    else if (node.kind === "call" && TRANSPARENT.includes(name) && node.args[0]) return [node.args[0].value];
    else if (node.kind === "comprehension" && keys[0]?.text === "py_modules" && addGlob(script, list, node))
      return undefined;
    else if (!EXTENSIONS.test(name)) return partsOf(list, node);
    return undefined;
  });
  return list;
}

/** The lists that an operation joins or chooses from. Anything else makes the setting computed. */
function partsOf(list: BuildSetting, node: Expression): Expression[] | undefined {
  const isOperation = node.kind === "operation" && node.operands.every(({ kind }) => kind !== "string");
  if (isOperation && node.operators.every((operator) => operator === "+" || operator === "*")) return node.operands;
  if (node.kind === "name" && node.name === "None") return undefined;
  list.isComputed = true;
  return node.kind === "operation" ? node.operands.filter(({ kind }) => kind === "list") : undefined;
}

/** `[... for path in glob("src/*.py")]` lists every module of the root. */
function addGlob(script: ScriptValues, list: BuildSetting, node: Expression): boolean {
  let isFound = false;
  forEachExpression([node], (part) => {
    isFound ||= part.kind === "string" && /(?:^|\/)\*\.py$/.test(script.scalarOf(part)?.text ?? "");
  });
  if (isFound) list.values.push(keyFor(script, node, "*"));
  return isFound;
}

function holderOf(script: ScriptValues, node: Expression): NonNullable<BuildSetting["holder"]> {
  const open = node.kind === "call" ? script.spanOf(node.callee).end : script.spanOf(node).start;
  return { kind: node.kind === "call" ? "call" : "dict", open, members: membersOf(script, node) };
}

/** Those before any `**`, which Python 2 wants last. */
function membersOf(script: ScriptValues, node: Expression) {
  if (node.kind === "dict")
    return node.entries.flatMap(({ key, value }) => (key ? script.spanOf({ start: key.start, end: value.end }) : []));
  const args = node.kind === "call" ? node.args : [];
  const spread = args.findIndex(({ keyword }) => keyword === "**");
  return (spread < 0 ? args : args.slice(0, spread)).map(({ keyword, value }) => ({
    start: (keyword && keyword !== "*" ? script.keywordAt(keyword, value) : script.spanOf(value)).start,
    end: script.spanOf(value).end,
  }));
}
