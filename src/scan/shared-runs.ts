/** The memory of `SharedRuns`, as it crosses threads. */
export interface RunMemory<Items> {
  items: Items;
  /** For each run, where it starts and one more than where it ends, or zeros while it is not there. */
  bounds: Int32Array;
}

/** Only the pages that are used cost memory. */
export const sharedNumbers = (count: number) => new Int32Array(new SharedArrayBuffer(count * 4));

/** Numbered runs of bytes or numbers, which one thread writes while another reads those that are complete. */
export class SharedRuns<Items extends Uint8Array | Int32Array> {
  private used = 0;

  constructor(readonly memory: RunMemory<Items>) {}

  /** A run that does not fit is left out. */
  put(index: number, run: ArrayLike<number>): void {
    const { items, bounds } = this.memory;
    if (this.used + run.length > items.length) return;
    items.set(run, this.used);
    bounds[2 * index] = this.used;
    this.used += run.length;
    Atomics.store(bounds, 2 * index + 1, this.used + 1);
  }

  get(index: number): Items | undefined {
    const { items, bounds } = this.memory;
    const end = Atomics.load(bounds, 2 * index + 1) - 1;
    return end < 0 ? undefined : (items.subarray(bounds[2 * index], end) as Items);
  }
}

export function bufferOver(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Where each match of a global pattern starts and ends, one after the other. */
export function matchBounds(text: string, pattern: RegExp): number[] {
  const bounds: number[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) bounds.push(match.index, pattern.lastIndex);
  return bounds;
}
