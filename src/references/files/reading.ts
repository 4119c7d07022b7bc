import type { Excerpt } from "../../formats/excerpt.js";
import type { Span } from "../../formats/lines.js";
import { MarkedText } from "../../formats/marked-text.js";
import type { Evidence } from "../reference.js";
import type { Findings, Found, FoundName, FoundPath, Placement, Standing } from "./findings.js";
import type { Surroundings } from "./surroundings.js";

type Details<Item> = Omit<Item, keyof Found> & Partial<Standing>;

/**
 * The search of one text. Passes run from the most to the least certain, and each settles the spans that it
 * understood, so that no later pass takes them for something else.
 */
export class Reading extends MarkedText implements Placement {
  private readonly found: Findings;
  /** Names in known positions that reach nothing, by their start. A later pass may still see a path there. */
  private readonly unreached: Map<number, FoundName>;

  constructor(
    file: string,
    text: string,
    readonly project: Surroundings,
    readonly setting: Standing["setting"],
    private readonly outer?: { reading: Reading; excerpt: Excerpt },
  ) {
    super(file, text);
    this.found = outer?.reading.found ?? { names: [], paths: [], code: [] };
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

  /** Reads an excerpt as if that were the whole file. */
  within(excerpt: Excerpt, setting = this.setting): Reading {
    return new Reading(this.file, excerpt.text, this.project, setting, { reading: this, excerpt });
  }

  finish(): Findings {
    return { ...this.found, names: [...this.found.names, ...this.unreached.values()] };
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
    return { evidence: this.setting === "data" ? "likely" : evidence, setting };
  }
}
