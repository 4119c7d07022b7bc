import type { Expression } from "../../python/parser/syntax.js";
import { dottedNameOf } from "../../python/parser/walk.js";
import type { Code, Place } from "../values/code.js";
import type { Meanings } from "../values/meanings.js";
import { originsOf } from "../values/origins.js";
import { isTestFile } from "./name-strength.js";
import { isPosition, type StringEnding } from "./string-name.js";

const MODULE_ATTRIBUTE = /^(?:__module__|__package__|INSTALLED_APPS|MIDDLEWARE|AUTHENTICATION_BACKENDS)$/;
const MODULE_KEY = /^(?:__name__|__module__|__package__)$/;
export const HOLDS_MODULE = /mod|pkg|package|spec|plugin|backend/i;
const LOGGER_NAME = /(?:rec(?:ord)?s?(?:\[[^\]]*\])?|\br|log(?:ger)?(?:\(\))?)\.name$|\.record_tuples$/i;
const TAKES_TOP = /\.(?:split|partition)\(\s*["']\.["'][^()]*\)\[0\]$/;

/** What a string is compared with at one of its endings. False if it is not compared there. */
export function comparedWith(ending: StringEnding): Expression | undefined | false {
  if (ending.kind === "compared") return ending.other;
  if (!isPosition(ending, "equal", "expected")) return false;
  return ending.call?.args.slice(0, 2).find(({ value }) => value !== ending.at.node)?.value;
}

/** Whether an expression gives what Python itself calls a module or its logger, or the first component of that. */
export function runTimeNameIn(
  meanings: Meanings,
  code: Code,
  other: Expression,
): "compared" | "top-name" | "logger" | undefined {
  const origins = originsOf(code, other);
  const written = (node: Expression) => (node.end - node.start < 200 ? code.text(node) : "");
  if (origins.some((node) => isModuleName(meanings, code, node))) {
    return origins.some((node) => TAKES_TOP.test(written(node))) ? "top-name" : "compared";
  }
  return origins.some((node) => node.kind === "attribute" && LOGGER_NAME.test(written(node))) ? "logger" : undefined;
}

function isModuleName(meanings: Meanings, code: Code, node: Expression): boolean {
  if (node.kind === "name") return MODULE_KEY.test(node.name);
  if (node.kind === "string") return MODULE_KEY.test(code.constant(node) ?? "") && !isOfAnyObject(code, node);
  if (node.kind !== "attribute") return false;
  const { name } = node.attribute;
  if (name === "modules") return meanings.nameOf(code, node) === "sys.modules";
  if (name !== "__name__") return MODULE_ATTRIBUTE.test(name);
  // A class and a function have a `__name__` too.
  return meanings.of(code, node.value)?.kind === "module" || HOLDS_MODULE.test(code.text(node.value));
}

/** `getattr(x, "__name__")` */
function isOfAnyObject(code: Code, key: Expression): boolean {
  const call = code.parentOf(key);
  const owner = call?.kind === "call" && dottedNameOf(call.callee) === "getattr" ? call.args[0]?.value : undefined;
  return owner !== undefined && code.constant(key) === "__name__" && !HOLDS_MODULE.test(code.text(owner));
}

/** Whether a value is a name that Python supplies, or is made of strings that stand in the code and are followed from there. */
export function isAccountedFor(meanings: Meanings, { code, node }: Place): boolean {
  if (runTimeNameIn(meanings, code, node) === "compared") return true;
  return originsOf(code, node).every((origin) => {
    if (origin.kind !== "name") return origin.kind !== "call" && origin.kind !== "attribute";
    // A test's parameters come from its own decorators.
    const bindings = code.readAt(origin)?.variable?.bindings ?? [];
    const isParameter = bindings.some(({ offset, scope }) => scope.kind === "function" && offset === scope.start);
    return (
      bindings.length > 0 && bindings.every(({ imported }) => !imported) && (!isParameter || isTestFile(code.file))
    );
  });
}
