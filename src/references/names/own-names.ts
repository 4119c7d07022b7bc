import { parentName, topName } from "../../python/names.js";
import type { Expression } from "../../python/parser/syntax.js";
import type { Importer } from "../../resolve/importer.js";
import { type Code, isExpression, type Place } from "../values/code.js";
import { ComposedText } from "../values/composed-text.js";
import type { Flow } from "../values/flow.js";
import { reachName } from "./dotted-name.js";
import { keptName, namingUse } from "./evidence.js";
import type { StringRole } from "./landmarks.js";
import type { StringName } from "./string-name.js";

const TAKES_TOP = /^\.(?:split|partition)\(\s*["']\.["'](?:,\s*(?:maxsplit=)?1)?\s*\)\[0\]$/;
const TAKES_PARENT = /^\.(?:rpartition\(\s*["']\.["']|rsplit\(\s*["']\.["'],\s*(?:maxsplit=)?1)\s*\)\[0\]$/;

/**
 * `__name__`, `__package__`, or the first or outer part of one, where it is taken for the name of another module or of
 * the distribution. It changes with the file, and what it led to may not.
 */
export function readOwnName(flow: Flow<StringRole>, { code, node: own }: Place): StringName | undefined {
  const node = cutAround(code, own);
  const name = ownNameFor(code.text(node), code.importer);
  const reached = reachName(code.resolver, code.importer, name);
  if (!reached) return undefined;
  const endings = flow.from({ code, node }, { isLoose: false });
  const grounds = keptName(endings) ?? namingUse(endings);
  // A relative name is respelled itself, one's own resources are paths, and one's own logger is meant to follow.
  if (!grounds || grounds.role === "anchor" || (grounds.role === "resource" && node === own)) return undefined;
  if (grounds.role === "logger" && name === code.importer.name) return undefined;
  const text = new ComposedText([{ kind: "own-name", text: name, node, code }]);
  return { code, node, text, ...reached, ...grounds, name, span: { start: 0, end: name.length }, isOpen: false };
}

/** The value that `__name__`, `__package__` or such a part of one has in a module. */
export function ownNameFor(written: string, { name, packageName }: Importer): string {
  const whole = /^(?:__name__|__spec__\.name)/.test(written) ? name : packageName;
  const cut = written.replace(/^__spec__\.\w+|^\w+/, "");
  return cut === "" ? whole : TAKES_TOP.test(cut) ? topName(whole) : parentName(whole);
}

function cutAround(code: Code, own: Expression): Expression {
  let node = own;
  for (let level = 0; level < 3; level++) {
    const parent = code.parentOf(node);
    if (!isExpression(parent) || parent.start !== own.start) return own;
    node = parent;
  }
  const cut = code.source.slice(own.end, node.end);
  return TAKES_TOP.test(cut) || TAKES_PARENT.test(cut) ? node : own;
}
