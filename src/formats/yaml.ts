import type { Node, Pair, Scalar as YamlScalar } from "yaml";
import { yaml } from "./libraries.js";
import { splitLines, trimmed } from "./lines.js";
import { MAX_NESTING, type Scalar, type Setting, scalarAt, unlessTooDeep } from "./setting.js";

/** Aliases of aliases multiply, so only this many nodes are read through them. */
const MAX_ALIASED_NODES = 50_000;
const TEMPLATE_LINE = /^[ \t]*(?:\{%.*%\}|\{#.*#\}|\{\{.*\}\})[ \t]*$/gm;
const TEMPLATE_FIELD = /\{\{[^\r\n]{0,400}?\}\}/g;

/** A block scalar has `|` or `>` for its quote. The value of an alias lies where its anchor is. */
export function readYaml(text: string): Setting[] {
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, strict: false } as const;
  const reader = new YamlReader(text);
  for (const { contents } of unlessTooDeep(() => yaml().parseAllDocuments(parsable(text), options)) ?? []) {
    if (contents) reader.readValue(contents, [], 0);
  }
  return reader.settings;
}

/** Text of the same length without what Helm or Jinja would replace, and with no line end that the parser would miss. */
function parsable(text: string): string {
  return text
    .replace(/\r(?!\n)/g, "\n")
    .replace(TEMPLATE_LINE, (line) => " ".repeat(line.length))
    .replace(TEMPLATE_FIELD, (field) => "_".repeat(field.length));
}

class YamlReader {
  readonly settings: Setting[] = [];
  private readonly anchors = new Map<string, Node>();
  private readonly is = yaml();
  private aliasDepth = 0;
  private aliasedNodes = 0;

  constructor(private readonly text: string) {}

  readValue(node: Node, keys: Scalar[], depth: number): void {
    const [start = 0, end = 0] = node.range ?? [];
    const setting: Setting = { keys, values: [], span: { start, end }, isList: false };
    this.settings.push(setting);
    this.readInto(setting, node, depth);
  }

  private readInto(setting: Setting, node: unknown, depth: number): void {
    const { is } = this;
    if (depth > MAX_NESTING || (this.aliasDepth > 0 && ++this.aliasedNodes > MAX_ALIASED_NODES)) return;
    if (is.isNode(node) && node.anchor && this.aliasDepth === 0) this.anchors.set(node.anchor, node);
    if (is.isAlias(node)) {
      this.aliasDepth++;
      this.readInto(setting, this.anchors.get(node.source), depth + 1);
      this.aliasDepth--;
    } else if (is.isScalar(node)) {
      const value = this.scalarOf(node);
      if (value.text !== "") setting.values.push(value);
    } else if (is.isCollection(node)) {
      setting.isList ||= is.isSeq(node);
      for (const item of node.items) this.readInto(setting, item, depth + 1);
    } else if (is.isPair(node)) this.readPair(setting, node, depth);
  }

  private readPair(outer: Setting, { key, value }: Pair, depth: number): void {
    if (!this.is.isScalar(key) || !this.is.isNode(value)) return;
    if (key.source === "<<") this.readInto({ ...outer }, value, depth);
    else this.readValue(value, [...outer.keys, this.scalarOf(key)], depth);
  }

  private scalarOf({ type, range }: YamlScalar): Scalar {
    const { text } = this;
    const [start = 0, end = 0] = range ?? [];
    const opening = text[start] ?? "";
    if (type === "BLOCK_LITERAL" || type === "BLOCK_FOLDED") {
      const body = { start: splitLines(text, { start, end })[1]?.start ?? end, end };
      const last = text.slice(body.start, end).trim() === "" ? body.start : trimmed(text, body).end;
      return { ...scalarAt(text, { start: body.start, end: last }, opening), isFolded: opening === ">" };
    }
    const quote = type === "PLAIN" ? "" : opening;
    const inner = { start: start + quote.length, end: Math.max(start + quote.length, end - quote.length) };
    return { ...scalarAt(text, inner, quote), isFolded: true };
  }
}
