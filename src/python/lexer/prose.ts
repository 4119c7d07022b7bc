import * as B from "../bytes.js";
import type { Span } from "../source.js";
import { StringSkipper } from "./strings.js";

/** Where the strings and comments of a file are, found only as far as is asked. */
export class Prose {
  /** Starts and ends in turn, so an offset is inside one if an odd number of them precede it. */
  private readonly bounds: number[] = [];
  private readonly skipper: StringSkipper;
  private done = 0;

  constructor(private readonly bytes: Buffer) {
    this.skipper = new StringSkipper(bytes);
  }

  /** Undefined in code. */
  at(offset: number): (Span & { isComment: boolean }) | undefined {
    const { bytes, bounds } = this;
    let at = this.done;
    while (at <= offset) {
      const byte = bytes[at];
      if (byte !== B.HASH && byte !== B.QUOTE && byte !== B.DOUBLE_QUOTE) at++;
      else {
        bounds.push(at);
        at = byte === B.HASH ? B.lineEnd(bytes, at) : this.skipper.skip(at);
        bounds.push(at);
      }
    }
    this.done = at;
    let [low, high] = [0, bounds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((bounds[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    if (low % 2 === 0) return undefined;
    const start = bounds[low - 1] as number;
    return { start, end: bounds[low] as number, isComment: bytes[start] === B.HASH };
  }
}
