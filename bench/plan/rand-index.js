/** The adjusted Rand index of two labellings of `items`: 1 if they group alike, about 0 for chance. */
export function adjustedRandIndex(items, labelA, labelB) {
  const pairsWithin = (labelOf) => {
    const sizes = new Map();
    for (const item of items) sizes.set(labelOf(item), (sizes.get(labelOf(item)) ?? 0) + 1);
    return [...sizes.values()].reduce((sum, size) => sum + (size * (size - 1)) / 2, 0);
  };
  const [inA, inB] = [pairsWithin(labelA), pairsWithin(labelB)];
  const inBoth = pairsWithin((item) => JSON.stringify([labelA(item), labelB(item)]));
  const byChance = (inA * inB) / pairsWithin(() => "all");
  const most = (inA + inB) / 2;
  return most === byChance ? 1 : (inBoth - byChance) / (most - byChance);
}
