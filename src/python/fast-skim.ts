import compiled from "#skim-wasm";

interface SkimExports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  TEXT: { value: number };
  STOPS: { value: number };
  skim(length: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: SkimExports };
};

const PAGE = 65536;
const PADDING = 64;

/** Runs `wasm/skim.ts`, which is fast from its first byte, where JavaScript must warm up. */
export class FastSkimmer {
  /** After `skim`: three numbers for each stop, as `wasm/skim.ts` describes them. */
  stops = new Int32Array(0);
  private text = Buffer.alloc(0);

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
    if (size > this.text.length || this.text.length === 0) {
      const { memory, TEXT, STOPS } = this.wasm;
      memory.grow(Math.max(0, Math.ceil((TEXT.value + size + PADDING - memory.buffer.byteLength) / PAGE)));
      this.text = Buffer.from(memory.buffer, TEXT.value, memory.buffer.byteLength - TEXT.value - PADDING);
      this.stops = new Int32Array(memory.buffer, STOPS.value);
    }
    return this.text;
  }

  /** How many stops there are; negative if the file is too odd for this shortcut. */
  skim(bytes: Buffer): number {
    const text = this.room(bytes.length);
    if (bytes.buffer !== text.buffer) text.set(bytes);
    else if (bytes.byteOffset !== text.byteOffset) return -1;
    return this.wasm.skim(bytes.length);
  }
}

let shared: FastSkimmer | undefined | null = null;

/** The process's one skimmer, started when first asked for. */
export function fastSkimmer(): FastSkimmer | undefined {
  if (shared === null) shared = FastSkimmer.start();
  return shared;
}
