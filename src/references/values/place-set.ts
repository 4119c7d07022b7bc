import type { Code, Place } from "./code.js";

/** Places by their spans, since a file that is parsed again has new nodes. */
export class PlaceSet {
  private readonly spans = new Map<Code | string, Set<string>>();

  has({ code, node }: Place): boolean {
    return this.spans.get(code.host ? code : code.file)?.has(`${node.start} ${node.end}`) ?? false;
  }

  /** Adds a place. False if it was there. */
  isFirst({ code, node }: Place): boolean {
    const key = code.host ? code : code.file;
    const spans = this.spans.get(key) ?? new Set();
    this.spans.set(key, spans);
    return spans.size < spans.add(`${node.start} ${node.end}`).size;
  }
}
