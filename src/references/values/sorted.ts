/** The last index whose start is at or before an offset, or -1. */
export function lastFrom(length: number, startOf: (index: number) => number | undefined, offset: number): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((startOf(middle) ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
