import { iniItems } from "../../../formats/ini.js";
import { indentOf, type Span } from "../../../formats/lines.js";
import type { Scalar, Setting } from "../../../formats/setting.js";
import type { Draft } from "../files/embedded/draft.js";

/** Edits the lists of a packaging file in the style that they are written in. */
export class ListEditor {
  constructor(
    readonly draft: Draft,
    private readonly format: "toml" | "ini" | "python",
  ) {}

  items(setting: Setting | undefined): Scalar[] {
    if (!setting) return [];
    return this.format === "ini" ? iniItems(this.draft.text, setting) : setting.values;
  }

  /** An item without quotes is a bare TOML key or a Python constant, and neither can hold the new text. */
  set(item: Scalar, text: string): void {
    if (text === item.text) this.draft.settle(item);
    else this.draft.replace(item, item.quote ? text : this.literal(text));
  }

  /** New items go first, where they come between no item and its comment. */
  add(setting: Setting, values: string[]): void {
    const [first] = this.items(setting);
    const literals = values.map((value) => this.literal(value, first?.quote));
    if (values.length === 0) return;
    if (first && (setting.isList || this.format === "ini")) this.addBefore(outerSpan(first), literals);
    else if (setting.isList) this.draft.insert(setting.span.start + 1, literals.join(", "));
    else if (this.format === "ini") this.draft.insert(setting.span.start, ` ${literals.join(", ")}`);
    else this.askFor(setting, setting.keys.at(-1)?.text ?? "", values);
  }

  addBefore(item: Span, literals: string[]): void {
    const margin = this.marginOf(item);
    const comma = this.format === "ini" ? "" : ",";
    const separator = margin === undefined ? ", " : comma + this.draft.lineEnd + margin;
    this.draft.insert(item.start, literals.map((literal) => literal + separator).join(""));
  }

  /** Removes an item that is not the first of its list. */
  remove(item: Span, previous: Span): void {
    const line = this.draft.lineAt(item.start);
    const isAlone = this.marginOf(item) !== undefined && /^,?\s*$/.test(this.draft.text.slice(item.end, line.end));
    const above = this.draft.lineAt(line.start - 1);
    this.draft.replace(isAlone ? { start: above.end, end: line.end } : { start: previous.end, end: item.end }, "");
  }

  /** Adds a setting to the table, section or call that holds `sibling`. */
  addSetting(sibling: Setting, name: string, values: string[]): void {
    const key = sibling.keys.at(-1);
    if (values.length === 0 || !key) return;
    const list = values.map((value) => this.literal(value, this.items(sibling)[0]?.quote)).join(", ");
    const { lineEnd, text } = this.draft;
    const margin = this.marginOf(outerSpan(key));
    if (this.format === "python") {
      const entry = key.quote ? `${this.literal(name, key.quote)}: [${list}]` : `${name}=[${list}]`;
      this.addBefore(outerSpan(key), [entry]);
    } else if (this.format === "ini") this.draft.insert(key.start, `${name} = ${list}${lineEnd}${margin}`);
    else if (margin !== undefined || text[key.start - 1] === ".") {
      const line = this.draft.lineAt(key.start);
      const prefix = text.slice(line.start, outerSpan(key).start);
      if (/[[{]/.test(prefix)) this.askFor(sibling, name, values);
      else this.draft.insert(line.start, `${prefix}${name.replaceAll("_", "-")} = [${list}]${lineEnd}`);
    } else this.askFor(sibling, name, values);
  }

  askFor(near: Setting, name: string, values: string[]): void {
    if (values.length === 0) return;
    const list = values.join(", ");
    const offset = near.keys.at(-1)?.start ?? 0;
    this.draft.note(offset, "packaging", `${list} may be left out of the distribution`, `make ${name} cover ${list}`);
  }

  private literal(value: string, quote?: string): string {
    return this.format === "ini" ? value : `${quote || '"'}${value}${quote || '"'}`;
  }

  /** The indentation before an item that starts its line. */
  private marginOf(item: Span): string | undefined {
    const line = this.draft.lineAt(item.start);
    return line.start + indentOf(line.text) === item.start ? line.text.slice(0, item.start - line.start) : undefined;
  }
}

export function outerSpan(item: Scalar): Span {
  return { start: item.start - item.quote.length - (item.prefixLength ?? 0), end: item.end + item.quote.length };
}
