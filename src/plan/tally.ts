export function countInto<Key>(counts: Map<Key, number>, key: Key, amount = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}

export function appendTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The entries with the greatest values, greatest first. Ties go by key, so that no order of reading shows. */
export function greatest<Key extends string | number>(
  values: Iterable<[Key, number]>,
  count = Number.POSITIVE_INFINITY,
): [Key, number][] {
  return [...values].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, count);
}
