import type { Edit } from "../../formats/edit.js";
import { Excerpt } from "../../formats/excerpt.js";
import type { Span } from "../../formats/lines.js";
import { MarkedText } from "../../formats/marked-text.js";
import type { Scalar } from "../../formats/setting.js";
import type { Pattern, Selection } from "../patterns/selection.js";
import type { Evidence } from "../reference.js";
import {
  type Findings,
  type Found,
  type FoundName,
  type FoundPath,
  type ImageCopy,
  noFindings,
  type Placement,
  type Standing,
} from "./findings.js";
import type { Surroundings } from "./surroundings.js";

type Details<Item> = Omit<Item, keyof Found> & Partial<Standing>;

/**
 * The search of one text. Passes run from the most to the least certain, and each settles the spans that it
 * understood, so that no later pass takes them for something else.
 */
export class Reading extends MarkedText implements Placement {
  /** The spans that a document shows as blocks of code, in order. */
  readonly blocks: Span[] = [];
  private readonly found: Findings;
  /** Names in known positions that reach nothing, by their start. A later pass may still see a path there. */
  private readonly unreached: Map<number, FoundName>;

  private readonly groups = new Map<string, Selection>();

  constructor(
    file: string,
    text: string,
    readonly project: Surroundings,
    readonly setting: Standing["setting"],
    private readonly outer?: { reading: Reading; excerpt: Excerpt },
  ) {
    super(file, text);
    this.found = outer?.reading.found ?? noFindings();
    this.unreached = outer?.reading.unreached ?? new Map();
  }

  hostOffset(offset: number): number {
    return this.outer ? this.outer.reading.hostOffset(this.outer.excerpt.hostOffset(offset)) : offset;
  }

  hostEdit: Placement["hostEdit"] = (edit) => {
    if (!this.outer) return edit;
    const outside = this.outer.excerpt.hostEdit(edit);
    return outside && this.outer.reading.hostEdit(outside);
  };

  override settle(span: Span): void {
    super.settle(span);
    if (!this.outer || span.start >= span.end) return;
    const { reading, excerpt } = this.outer;
    reading.settle({ start: excerpt.hostOffset(span.start), end: excerpt.hostOffset(span.end - 1) + 1 });
  }

  addName(span: Span, details: Details<FoundName>): void {
    if (this.isSettled(span)) return;
    const found = { ...details, ...this.placeOf(span, details) };
    if (!found.reach) this.unreached.set(found.start, found);
    else this.keep(span, found, this.found.names);
  }

  addPath(span: Span, details: Details<FoundPath>): void {
    if (!this.isSettled(span)) this.keep(span, { ...details, ...this.placeOf(span, details) }, this.found.paths);
  }

  addCode(excerpt: Excerpt, evidence: Evidence = "certain"): void {
    if (excerpt.text === "") return;
    const inner = this.within(excerpt);
    const hostOffset = (offset: number) => inner.hostOffset(offset);
    this.found.code.push({ text: excerpt.text, hostOffset, hostEdit: inner.hostEdit, ...this.standing({ evidence }) });
  }

  /** Selections of one name and `group` are joined. An example in a document selects nothing. */
  addSelection(selection: Selection, group?: string): void {
    if (this.setting !== "configuration" || selection.patterns.length === 0) return;
    const patterns = selection.patterns.map((pattern) => this.inHost(pattern));
    const key = `${selection.name} ${group}`;
    const joined = group === undefined ? undefined : this.groups.get(key);
    if (joined) joined.patterns.push(...patterns);
    else {
      const added = { ...selection, patterns };
      this.groups.set(key, added);
      this.found.selections.push(added);
    }
  }

  addCopy(copy: ImageCopy): void {
    this.found.copies.push(copy);
  }

  /** A bare key of TOML can hold neither a dot nor a slash, so a new one gets quotes. */
  withinKey(key: Scalar, format: string): Reading {
    const excerpt = new Excerpt();
    excerpt.add(key.text, key, (text) => (format === "toml" && !key.quote ? `"${text}"` : text));
    return this.within(excerpt);
  }

  /** Reads an excerpt as if that were the whole file. */
  within(excerpt: Excerpt, setting = this.setting): Reading {
    return new Reading(this.file, excerpt.text, this.project, setting, { reading: this, excerpt });
  }

  finish(): Findings {
    return { ...this.found, names: [...this.found.names, ...this.unreached.values()] };
  }

  private inHost(pattern: Pattern): Pattern {
    const hosted = (edits: Edit[]) => edits.flatMap((edit) => this.hostEdit(edit) ?? []);
    return {
      ...pattern,
      start: this.hostOffset(pattern.start),
      end: this.hostOffset(pattern.end - 1) + 1,
      replace: (text) => hosted(pattern.replace(text)),
      append: (additions) => hosted(pattern.append(additions)),
    };
  }

  private keep<Item extends Found>(span: Span, item: Item, items: Item[]): void {
    this.settle(span);
    this.unreached.delete(item.start);
    items.push(item);
  }

  private placeOf({ start, end }: Span, standing: Partial<Standing>): Found {
    return {
      start: this.hostOffset(start),
      end: this.hostOffset(end - 1) + 1,
      text: this.text.slice(start, end),
      edit: (text) => this.hostEdit({ start, end, text }),
      ...this.standing(standing),
    };
  }

  private standing({ evidence = "certain", setting = this.setting }: Partial<Standing>): Standing {
    return {
      evidence: setting === "data" || (this.setting === "data" && setting === "prose") ? "likely" : evidence,
      setting,
    };
  }
}
