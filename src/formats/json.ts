import type { Node } from "jsonc-parser";
import { jsonc } from "./libraries.js";
import { MAX_NESTING, type Scalar, type Setting, scalarAt, unlessTooDeep } from "./setting.js";

/** Comments and trailing commas are allowed, and what is damaged is skipped. */
export function readJson(text: string): Setting[] {
  const settings: Setting[] = [];
  const scalarOf = ({ type, offset, length }: Node): Scalar =>
    type === "string"
      ? scalarAt(text, { start: offset + 1, end: Math.max(offset + 1, offset + length - 1) }, '"')
      : scalarAt(text, { start: offset, end: offset + length });

  const readValue = (node: Node, keys: Scalar[], depth: number): void => {
    const span = { start: node.offset, end: node.offset + node.length };
    const setting: Setting = { keys, values: [], span, isList: node.type === "array" };
    settings.push(setting);
    readInto(setting, node, depth);
  };
  const readInto = (setting: Setting, node: Node, depth: number): void => {
    if (depth > MAX_NESTING) return;
    if (node.type !== "array" && node.type !== "object") setting.values.push(scalarOf(node));
    for (const child of node.children ?? []) {
      const [key, value] = child.children ?? [];
      if (node.type === "array") readInto(setting, child, depth + 1);
      else if (key && value) readValue(value, [...setting.keys, scalarOf(key)], depth + 1);
    }
  };

  const root = unlessTooDeep(() => jsonc().parseTree(text, [], { allowTrailingComma: true }));
  if (root) readValue(root, [], 0);
  return settings;
}
