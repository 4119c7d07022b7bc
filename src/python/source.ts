import { isUtf8 } from "node:buffer";
import { afterLineEnd, lineEnd, lineStart } from "./bytes.js";
import { declaredEncoding, decode, type Encoding, encode, markedEncoding, UNDECLARED, UTF8 } from "./encoding.js";

export interface Span {
  start: number;
  end: number;
}

/**
 * One Python file. Every span counts in `bytes`, which is UTF-8 with no byte-order mark: the stored bytes
 * themselves for nearly every file, and a transcoded copy for the rest.
 */
export class Source {
  readonly bytes: Buffer;
  readonly encoding: Encoding;
  private readonly markLength: number;
  private lineStarts: number[] | undefined;

  constructor(readonly stored: Buffer) {
    const encoding = markedEncoding(stored) ?? declaredEncoding(stored) ?? UTF8;
    this.encoding = encoding.name === "utf-8" && !isUtf8(stored) ? UNDECLARED : encoding;
    // Behind a UTF-8 mark with stray bytes, the mark is kept out of the text all the same.
    this.markLength = encoding.name === "utf-8" && encoding.bom ? 3 : 0;
    const body = this.markLength ? stored.subarray(this.markLength) : stored;
    this.bytes = this.encoding.name === "utf-8" ? body : Buffer.from(decode(body, this.encoding));
  }

  static fromText(text: string): Source {
    // The mark settles the encoding, whatever coding line the text has.
    return new Source(Buffer.from(`\ufeff${text}`));
  }

  slice(start: number, end: number): string {
    return this.bytes.toString("utf8", start, end);
  }

  get text(): string {
    return this.bytes.toString();
  }

  lineOf(offset: number): number {
    this.lineStarts ??= findLineStarts(this.bytes);
    let low = 0;
    let high = this.lineStarts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.lineStarts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** The line end in use at an offset; files may mix them. */
  newlineAt(offset: number): string {
    let end = lineEnd(this.bytes, offset);
    if (end === this.bytes.length) end = lineEnd(this.bytes, 0);
    return this.slice(end, afterLineEnd(this.bytes, end)) || "\n";
  }

  /** What stands on the line before an offset. */
  before(offset: number): string {
    return this.slice(lineStart(this.bytes, offset), offset);
  }

  /** What stands on the line after an offset. */
  after(offset: number): string {
    return this.slice(offset, lineEnd(this.bytes, offset));
  }

  /** The bytes to store for a new text, or undefined if this file's encoding would garble it or the rest of the file. */
  store(text: string): Buffer | undefined {
    if (this.encoding.name === "utf-8") return encode(text, this.encoding);
    const mark = this.stored.subarray(0, this.markLength);
    if (!encode(this.text, this.encoding)?.equals(this.stored.subarray(this.markLength))) return undefined;
    const body = encode(text, this.encoding);
    return body && Buffer.concat([mark, body]);
  }
}

function findLineStarts(bytes: Buffer): number[] {
  const starts = [0];
  for (let at = lineEnd(bytes, 0); at < bytes.length; at = lineEnd(bytes, at)) {
    at = afterLineEnd(bytes, at);
    starts.push(at);
  }
  return starts;
}
