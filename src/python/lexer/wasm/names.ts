// AssemblyScript: gives each distinct name a number, so that JavaScript makes a string of it only once.
import * as T from "./text";

const SLOTS = 1 << 17;
/** Each slot holds the number of a name, or 0. */
const TABLE: usize = T.NAMES;
/** By number: where the name's letters end in `LETTERS`. */
const ENDS: usize = TABLE + SLOTS * 4;
const LETTERS: usize = ENDS + SLOTS * 4;
const MOST_NAMES = (SLOTS / 4) * 3;

let count = 0;

/** 0 if there is no room for another. */
export function numberOf(start: i32, end: i32): i32 {
  const size = end - start;
  let hash: u32 = 0;
  for (let at = start; at < end; at++) hash = (hash ^ T.byteAt(at)) * 16777619;
  let slot = hash >>> 8;
  for (let probes = 0; probes < 64; probes++) {
    const place = TABLE + (slot++ & (SLOTS - 1)) * 4;
    const number = load<i32>(place);
    if (number === 0) return add(place, start, size);
    const from = load<i32>(ENDS + (number - 1) * 4);
    if (load<i32>(ENDS + number * 4) - from === size && !memory.compare(LETTERS + from, T.TEXT + start, size)) {
      return number;
    }
  }
  return 0;
}

function add(place: usize, start: i32, size: i32): i32 {
  const from = load<i32>(ENDS + count * 4);
  if (count === MOST_NAMES || LETTERS + from + size > T.TEXT - 16) return 0;
  memory.copy(LETTERS + from, T.TEXT + start, size);
  store<i32>(ENDS + ++count * 4, from + size);
  store<i32>(place, count);
  return count;
}
