import { posix } from "node:path";

/** A value known without running anything. `symbol` is something imported or built in, by its dotted name. */
export type Value =
  | { kind: "string" | "path" | "symbol"; text: string }
  | { kind: "number"; number: number }
  | { kind: "list"; items: Value[] };

export const string = (text: string): Value => ({ kind: "string", text });
export const path = (text: string): Value => ({ kind: "path", text: text.replace(/(.)\/$/, "$1") || "." });
export const symbol = (text: string): Value => ({ kind: "symbol", text });

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === "string" || value?.kind === "path" ? value.text : undefined;
}

/** Undefined unless every value is a string or a path. */
export function textsOf(values: readonly Value[]): string[] | undefined {
  const texts = values.map(textOf);
  return texts.every((text) => text !== undefined) ? texts : undefined;
}

export function isAbsolutePath(text: string): boolean {
  return /^(?:[A-Za-z]:)?\//.test(text);
}

export function join(parts: readonly string[]): string {
  return parts.reduce(
    (left, right) => (isAbsolutePath(right) || !left ? right : `${left.replace(/\/$/, "")}/${right}`),
    "",
  );
}

export function dirname(text: string): string {
  return text.includes("/") ? text.slice(0, text.lastIndexOf("/")) || "/" : "";
}

/** Like Python, it keeps the two slashes that start a network path. */
export function normalize(text: string): string {
  return (/^\/\/[^/]/.test(text) ? "/" : "") + posix.normalize(text).replace(/(.)\/$/, "$1");
}

/** `/`, `+`, `%` and `or` between two or more values. */
export function combine(operator: string | undefined, operands: readonly Value[]): Value | undefined {
  const [first, second] = operands;
  const texts = textsOf(operands);
  if (operator === "/" && texts) return path(join(texts));
  if (operator === "+" && texts) return string(texts.join(""));
  if (operator === "or" && texts) return operands.find(textOf) ?? operands.at(-1);
  if (operator === "+") return { kind: "list", items: operands.flatMap((v) => (v.kind === "list" ? v.items : [v])) };
  if (operator !== "%" || first?.kind !== "string" || !second) return undefined;
  return fill(first.text, /%s()/g, second.kind === "list" ? second.items : [second]);
}

export function stringMethod(text: string, name: string, args: readonly Value[]): Value | undefined {
  const [first, second] = args;
  const [old, fresh] = args.map(textOf);
  if (name === "format") return fill(text, /\{(\d*)\}/g, args);
  if (name === "replace" && old && fresh !== undefined && args.length === 2) return string(text.replaceAll(old, fresh));
  if (name === "rsplit" && old && second?.kind === "number" && second.number > 0) {
    const parts = text.split(old);
    const kept = Math.max(1, parts.length - second.number);
    return { kind: "list", items: [parts.slice(0, kept).join(old), ...parts.slice(kept)].map(string) };
  }
  const items = name === "join" && first?.kind === "list" ? textsOf(first.items) : undefined;
  return items && string(items.join(text));
}

/** A slot may capture the index of its value. */
function fill(template: string, slot: RegExp, values: readonly Value[]): Value | undefined {
  const texts = textsOf(values);
  let next = 0;
  let isComplete = !/[%{]/.test(template.replace(slot, ""));
  const filled = template.replace(slot, (_, index: string) => {
    const text = texts?.[index ? Number(index) : next++];
    isComplete &&= text !== undefined;
    return text ?? "";
  });
  return isComplete ? string(filled) : undefined;
}
