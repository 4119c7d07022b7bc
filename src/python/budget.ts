import { createRequire } from "node:module";
import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";

/** Any heap that Node starts with holds this many, so ordinary files never ask for its size. */
export const ALWAYS_AFFORDABLE = 100_000;

/** The young generation, which counts towards the heap's limit, and pkgtree itself. Node 24's is four times as large. */
const RESERVED_BYTES = (Number.parseInt(process.versions.node, 10) >= 24 ? 208 : 64) * 2 ** 20;

/** How many tokens the heap can hold. If `count`, from that `share` of the file, is more, it refuses before Node aborts. */
export function affordableTokens(count: number, share: number): number {
  const v8: typeof import("node:v8") = createRequire(import.meta.url)("node:v8");
  const heap = v8.getHeapStatistics().heap_size_limit;
  const affordable = Math.floor(Math.max(heap - RESERVED_BYTES, heap / 8) / LIMITS.heapBytesPerToken);
  if (count <= affordable) return affordable;
  const megabytes = Math.round(heap / 2 ** 20);
  throw badInput(
    `is too large to parse in ${megabytes} MB of memory (allow more with NODE_OPTIONS=--max-old-space-size=${Math.ceil((megabytes * 1.25) / share)})`,
  );
}

/** A copy without spare room. An array that was pushed to keeps space for 16 more items, which triples a tree's size. */
export function tight<Item>(items: Item[]): Item[] {
  return items.length === 0 ? items : items.slice();
}
