import { indexAt } from "../../../formats/lines.js";
import { Source } from "../../../python/source.js";
import { logicalLinesOf, type Piece } from "./logical-lines.js";

/** A statement's tokens, and the rows that it takes. */
export interface Logical {
  pieces: Piece[];
  start: number;
  lastRow: number;
}

/** A file's text by rows, counted from 0. Its tokens are read when first asked for. */
export class Page {
  readonly lines: string[];
  readonly ends: string[];
  private starts: number[] | undefined;
  private read: { source: Source; statements: Logical[] } | undefined;

  constructor(private readonly text: string) {
    const parts = text.split(/(\r\n?|\n)/);
    this.lines = parts.filter((_, index) => index % 2 === 0);
    this.ends = parts.filter((_, index) => index % 2 === 1);
  }

  get source(): Source {
    return this.tokenized().source;
  }

  rowOf(offset: number): number {
    return this.source.lineOf(offset) - 1;
  }

  /** The statement that has a row among its own. Its `start` is its first row. */
  statementAt(row: number): Logical | undefined {
    const { statements } = this.tokenized();
    const statement = statements[indexAt(statements, row)];
    return statement && row <= statement.lastRow ? statement : undefined;
  }

  /** The indexes of the first token that starts on a row and of the one after the last. */
  rangeOn({ pieces }: Logical, row: number): [first: number, end: number] {
    return [indexAt(pieces, this.startOf(row) - 1) + 1, indexAt(pieces, this.startOf(row + 1) - 1) + 1];
  }

  /** The string that goes on past the end of a row, or ends on it having started above. */
  longStringAt(row: number): Piece | undefined {
    const statement = this.statementAt(row);
    if (!statement) return undefined;
    const [first, end] = this.rangeOn(statement, row);
    return [statement.pieces[end - 1], statement.pieces[first - 1]].find(
      (piece) => piece?.kind === "string" && /[\r\n]/.test(piece.text) && piece.end > this.startOf(row),
    );
  }

  private startOf(row: number): number {
    let offset = 0;
    this.starts ??= this.lines.map((line, index) => {
      const start = offset;
      offset += Buffer.byteLength(line) + (this.ends[index]?.length ?? 0);
      return start;
    });
    return this.starts[row] ?? Number.POSITIVE_INFINITY;
  }

  private tokenized(): { source: Source; statements: Logical[] } {
    if (!this.read) {
      const source = Source.fromText(this.text);
      const statements = logicalLinesOf(source).map((pieces) => ({
        pieces,
        start: source.lineOf((pieces[0] as Piece).start) - 1,
        lastRow: source.lineOf((pieces.at(-1) as Piece).end - 1) - 1,
      }));
      this.read = { source, statements };
    }
    return this.read;
  }
}

/** Lines that take the place of `count` rows. */
export interface Rewrapped {
  row: number;
  count: number;
  lines: string[];
}
