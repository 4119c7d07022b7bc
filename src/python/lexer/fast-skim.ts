import compiled from "#skim-wasm";
import { TOP_LEVEL } from "./import-context.js";
import type { FromClause, ImportedName, ImportStatement } from "./import-statement.js";

interface SkimExports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  TEXT: { value: number };
  STOPS: { value: number };
  RECORDS: { value: number };
  setLength(length: number): void;
  skim(): number;
  blockEnd(start: number, indent: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: SkimExports };
};

const PAGE = 65536;
const PADDING = 64;

/** In place of a record, for a stop that is some other statement. */
export const NO_IMPORT = -2;

/** Runs `wasm/skim.ts`, which is fast from its first byte, where JavaScript must warm up. */
export class FastSkimmer {
  /** After `skim`: four numbers for each stop, as `wasm/skim.ts` describes them. */
  stops = new Int32Array(0);
  private records = new Int32Array(0);
  private text = Buffer.alloc(0);
  /** The bytes that `text` holds. */
  private loaded: Buffer | undefined;
  /** By the numbers that `wasm/names.ts` gives them. */
  private readonly names: string[] = [""];

  private constructor(private readonly wasm: SkimExports) {}

  /** Undefined where WebAssembly is turned off, or a cap on address space leaves it no room. */
  static start(): FastSkimmer | undefined {
    try {
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(compiled, "base64")));
      return new FastSkimmer(exports);
    } catch {
      return undefined;
    }
  }

  /** Memory for at least `size` bytes, in which a file is skimmed without a copy. The next `skim` may overwrite it. */
  room(size: number): Buffer {
    this.loaded = undefined;
    if (size > this.text.length || this.text.length === 0) {
      const { memory, TEXT, STOPS, RECORDS } = this.wasm;
      memory.grow(Math.max(0, Math.ceil((TEXT.value + size + PADDING - memory.buffer.byteLength) / PAGE)));
      this.text = Buffer.from(memory.buffer, TEXT.value, memory.buffer.byteLength - TEXT.value - PADDING);
      this.stops = new Int32Array(memory.buffer, STOPS.value);
      this.records = new Int32Array(memory.buffer, RECORDS.value);
    }
    return this.text;
  }

  /** How many stops there are; negative if the file is too odd for this shortcut. */
  skim(bytes: Buffer): number {
    return this.load(bytes) ? this.wasm.skim() : -1;
  }

  /** As `LineSkimmer` has it; negative if the block is too odd. */
  blockEnd(bytes: Buffer, start: number, indent: number): number {
    return this.load(bytes) ? this.wasm.blockEnd(start, indent) : -1;
  }

  /** After `skim`: the statement that a record of `wasm/imports.ts` describes. */
  importAt(record: number, start: number, line: number): ImportStatement {
    const { records } = this;
    const fromStart = records[record + 3] as number;
    let from: FromClause | undefined;
    if (fromStart >= 0) {
      const end = records[record + 4] as number;
      const level = records[record + 5] as number;
      const module = fromStart + level < end ? this.nameOf(records[record + 6] as number, fromStart + level, end) : "";
      from = { start: fromStart, end, level, module };
    }
    const names = new Array<ImportedName>(records[record + 2] as number);
    for (let index = 0, at = record + 7; index < names.length; index++, at += 6) {
      const nameStart = records[at] as number;
      const nameEnd = records[at + 1] as number;
      const end = records[at + 3] as number;
      const name = this.nameOf(records[at + 4] as number, nameStart, nameEnd);
      const alias = end > nameEnd ? this.nameOf(records[at + 5] as number, records[at + 2] as number, end) : undefined;
      names[index] = { start: nameStart, end, name, nameEnd, alias };
    }
    const end = records[record] as number;
    const openParen = records[record + 1] || undefined;
    return { start, end, line, keyword: "import", from, names, openParen, context: TOP_LEVEL };
  }

  private nameOf(number: number, start: number, end: number): string {
    const known = this.names[number];
    if (known) return known;
    const name = this.text.toString("latin1", start, end);
    if (number > 0) this.names[number] = name;
    return name;
  }

  private load(bytes: Buffer): boolean {
    if (bytes === this.loaded) return true;
    const text = this.room(bytes.length);
    if (bytes.buffer !== text.buffer) text.set(bytes);
    else if (bytes.byteOffset !== text.byteOffset) return false;
    this.wasm.setLength(bytes.length);
    this.loaded = bytes;
    return true;
  }
}

let shared: FastSkimmer | undefined | null = null;

/** Starting WebAssembly pays only after about this many bytes, which a single lookup seldom reads. */
const FAST_FROM = 100_000;
let bytesSeen = 0;

/** The skimmer, if it is worth using for these bytes. */
export function skimmerFor(bytes: Buffer): FastSkimmer | undefined {
  if (shared !== null) return shared;
  bytesSeen += bytes.length;
  return bytesSeen > FAST_FROM ? fastSkimmer() : undefined;
}

/** The process's one skimmer, started when first asked for. */
export function fastSkimmer(): FastSkimmer | undefined {
  if (shared === null) shared = FastSkimmer.start();
  return shared;
}
