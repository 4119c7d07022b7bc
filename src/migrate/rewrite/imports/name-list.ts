import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Source } from "../../../python/source.js";

/** The text between two names, or between a name and a bracket. */
interface Gap {
  text: string;
  /** The comment on the line where it starts, with the blanks before it. */
  beside: string;
  /** Comments on lines of their own. */
  below: string[];
  /** The indentation of the line where it ends, if that is another line. */
  indent: string | undefined;
}

function readGap(text: string): Gap {
  const [first = "", ...others] = text.split(/\r\n?|\n/);
  const hash = first.indexOf("#");
  return {
    text,
    beside: hash < 0 ? "" : first.slice(first.slice(0, hash).trimEnd().length),
    below: others.flatMap((line) => (line.includes("#") ? [line.slice(line.indexOf("#"))] : [])),
    indent: others.at(-1)?.match(/^[ \t]*/)?.[0],
  };
}

/** The layout and comments of an import list, so that part of it can be written the way the whole was. */
export class NameList {
  /** `gaps[i]` comes before name `i`, and the last one after them all. */
  private readonly gaps: Gap[];
  private readonly positions: Map<ImportedName, number>;
  private readonly newline: string;

  constructor(
    private readonly source: Source,
    private readonly statement: ImportStatement,
  ) {
    const { names, openParen, end } = statement;
    const starts = [
      openParen === undefined ? (names[0] as ImportedName).start : openParen + 1,
      ...names.map((name) => name.end),
    ];
    const ends = [...names.map((name) => name.start), openParen === undefined ? end : end - 1];
    this.gaps = starts.map((start, index) => readGap(source.slice(start, ends[index] as number)));
    this.positions = new Map(names.map((name, index) => [name, index]));
    this.newline = source.newlineAt(statement.start);
  }

  get isMultiline(): boolean {
    return this.gaps.some(({ indent }) => indent !== undefined);
  }

  /** The comment after the opening bracket, which speaks of the whole statement. */
  get sharedComment(): string {
    return this.gap(0).beside;
  }

  commentsAbove(name: ImportedName): string[] {
    const index = this.indexOf(name);
    return [...this.gap(index).below, ...(index === this.gaps.length - 2 ? this.gap(index + 1).below : [])];
  }

  commentBeside(name: ImportedName): string {
    return this.gap(this.indexOf(name) + 1).beside;
  }

  /** Writes a statement that holds only some of the names, each with its new text. */
  render(head: string, kept: readonly [ImportedName, string][]): string {
    const { openParen, start } = this.statement;
    const opening = this.gap(0);
    const closing = this.gap(this.gaps.length - 1);
    const isBracketed = openParen !== undefined;
    const column = this.source.before(start).length + head.length + 2;
    const oldColumn = this.source.before((this.statement.names[0] as ImportedName).start).length;
    const indentFor = (indent: string) =>
      isBracketed && opening.indent === undefined && indent.length === oldColumn ? " ".repeat(column) : indent;

    let text = isBracketed ? `${head} (` : `${head} `;
    let previous = -1;
    let beside = opening.beside;
    for (const [name, spelled] of kept) {
      const index = this.indexOf(name);
      const crossed = previous < 0 ? [opening] : this.gaps.slice(previous + 1, index + 1);
      const above = this.gap(index).below;
      const indent =
        crossed.findLast((gap) => gap.indent !== undefined)?.indent ??
        (above.length > 0 ? this.gap(index).indent : undefined);
      if (indent === undefined) text += previous < 0 ? opening.text : this.gap(previous + 1).text;
      else {
        const lineBreak = this.newline + indentFor(indent);
        text += `${previous < 0 ? "" : ","}${isBracketed ? beside : " \\"}${lineBreak}${above.map((comment) => comment + lineBreak).join("")}`;
      }
      text += spelled;
      [previous, beside] = [index, this.gap(index + 1).beside];
    }
    if (!isBracketed) return text;
    if (previous === this.gaps.length - 2) return `${text}${closing.text})`;
    const comma = closing.text.trimStart().startsWith(",") ? "," : "";
    if (closing.indent === undefined && beside === "") return `${text}${closing.text})`;
    return `${text}${comma}${beside}${this.newline}${closing.indent ?? /^\s*/.exec(this.source.before(start))?.[0]})`;
  }

  private gap(index: number): Gap {
    return this.gaps[index] as Gap;
  }

  private indexOf(name: ImportedName): number {
    return this.positions.get(name) as number;
  }
}
