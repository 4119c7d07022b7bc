/** The lines of one side that occur on the other too: where each stands, and a number that equal lines share. */
export interface SharedLines {
  places: number[];
  numbers: number[];
}

const [IN_BEFORE, IN_AFTER] = [1, 2];

/** With a table of its own, since a `Set` of millions of lines takes five times as long and as much memory. */
export function sharedLines(before: readonly string[], after: readonly string[]): [SharedLines, SharedLines] {
  const count = before.length + after.length;
  // A line's number is its first place, counted from 1 through both sides.
  const lineOf = (number: number) => (number > before.length ? after[number - before.length - 1] : before[number - 1]);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(count * 1.5 + 2)));
  const hashes = new Int32Array(count + 1);
  const numbers = new Int32Array(count + 1);
  const sides = new Uint8Array(count + 1);
  for (let place = 1; place <= count; place++) {
    const line = lineOf(place) as string;
    const hash = hashOf(line);
    let slot = hash & (table.length - 1);
    let number = table[slot] as number;
    while (number !== 0 && (hashes[number] !== hash || lineOf(number) !== line)) {
      slot = (slot + 1) & (table.length - 1);
      number = table[slot] as number;
    }
    number ||= place;
    table[slot] = number;
    hashes[number] = hash;
    numbers[place] = number;
    sides[number] = (sides[number] as number) | (place > before.length ? IN_AFTER : IN_BEFORE);
  }
  const sharedAmong = (first: number, length: number) => {
    const shared: SharedLines = { places: [], numbers: [] };
    for (let place = 0; place < length; place++) {
      const number = numbers[first + place] as number;
      if (sides[number] !== IN_BEFORE + IN_AFTER) continue;
      shared.places.push(place);
      shared.numbers.push(number);
    }
    return shared;
  };
  return [sharedAmong(1, before.length), sharedAmong(before.length + 1, after.length)];
}

/** FNV-1a, with its high bits folded into the low ones that pick a slot. */
function hashOf(line: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < line.length; at++) hash = Math.imul(hash ^ line.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}
