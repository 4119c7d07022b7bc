import { contextOf, flagsOfContext } from "./import-context.js";
import type { FromClause, ImportedName, ImportStatement } from "./import-statement.js";

/** What the lexer finds in a sound file. */
export interface SkimmedFacts {
  statements: ImportStatement[];
  sysPathEditsFrom: number;
  /** It is known not to edit `__path__`. */
  keepsPackagePath: boolean;
}

const NONE = -1;

/** Writes facts as numbers, which another thread reads far faster than it receives objects. */
export class FactPacker {
  /** Index 0 stays free, to mean "nothing". */
  private used = 1;
  /** Each name is stored once, as a serial number, a length and its bytes. */
  private readonly names = new Map<string, number>();
  private readonly bytes: Buffer;

  constructor(private readonly numbers: Int32Array) {
    this.bytes = Buffer.from(numbers.buffer);
  }

  /** Where the facts stand; undefined when there is no more room. */
  pack({ statements, sysPathEditsFrom, keepsPackagePath }: SkimmedFacts): number | undefined {
    const packed = [
      Number.isFinite(sysPathEditsFrom) ? sysPathEditsFrom : NONE,
      Number(keepsPackagePath),
      statements.length,
    ];
    for (const { start, end, line, keyword, from, names, openParen, context } of statements) {
      packed.push(start, end, line, keyword === "import" ? 0 : 1, openParen ?? NONE, flagsOfContext(context));
      if (from) packed.push(from.start, from.end, from.level, this.placeOf(from.module));
      else packed.push(NONE);
      packed.push(names.length);
      for (const each of names) {
        const alias = each.alias === undefined ? NONE : this.placeOf(each.alias);
        packed.push(each.start, each.end, this.placeOf(each.name), each.nameEnd, alias);
      }
    }
    const at = this.used;
    this.used += packed.length;
    if (this.used > this.numbers.length) return undefined;
    this.numbers.set(packed, at);
    return at;
  }

  private placeOf(name: string): number {
    let at = this.names.get(name);
    if (at === undefined) {
      at = this.used;
      const length = Buffer.byteLength(name);
      this.used += 2 + ((length + 3) >> 2);
      if (this.used > this.numbers.length) return NONE;
      this.numbers[at] = this.names.size;
      this.numbers[at + 1] = length;
      this.bytes.write(name, (at + 2) * 4);
      this.names.set(name, at);
    }
    return at;
  }
}

class PackedFacts implements SkimmedFacts {
  constructor(
    private readonly unpacker: FactUnpacker,
    private readonly place: number,
    readonly sysPathEditsFrom: number,
    readonly keepsPackagePath: boolean,
  ) {}

  get statements(): ImportStatement[] {
    return this.unpacker.statementsAt(this.place);
  }
}

export class FactUnpacker {
  private readonly names: (string | undefined)[] = [];
  private readonly bytes: Buffer;

  constructor(private readonly numbers: Int32Array) {
    this.bytes = Buffer.from(numbers.buffer);
  }

  /** The statements are made anew each time that they are read, so that holding the facts costs no memory. */
  unpack(place: number): SkimmedFacts {
    const mention = this.numbers[place] as number;
    const sysPathEditsFrom = mention === NONE ? Number.POSITIVE_INFINITY : mention;
    return new PackedFacts(this, place + 2, sysPathEditsFrom, this.numbers[place + 1] === 1);
  }

  statementsAt(place: number): ImportStatement[] {
    const { numbers } = this;
    let at = place;
    const statements = new Array<ImportStatement>(numbers[at++] as number);
    for (let index = 0; index < statements.length; index++) {
      const start = numbers[at++] as number;
      const end = numbers[at++] as number;
      const line = numbers[at++] as number;
      const keyword = numbers[at++] === 0 ? "import" : "cimport";
      const paren = numbers[at++] as number;
      const context = contextOf(numbers[at++] as number);
      let from: FromClause | undefined;
      if (numbers[at] === NONE) at++;
      else {
        from = {
          start: numbers[at++] as number,
          end: numbers[at++] as number,
          level: numbers[at++] as number,
          module: this.nameAt(numbers[at++] as number),
        };
      }
      const names = new Array<ImportedName>(numbers[at++] as number);
      for (let each = 0; each < names.length; each++, at++) {
        names[each] = {
          start: numbers[at++] as number,
          end: numbers[at++] as number,
          name: this.nameAt(numbers[at++] as number),
          nameEnd: numbers[at++] as number,
          alias: numbers[at] === NONE ? undefined : this.nameAt(numbers[at] as number),
        };
      }
      const openParen = paren === NONE ? undefined : paren;
      statements[index] = { start, end, line, keyword, from, names, openParen, context };
    }
    return statements;
  }

  private nameAt(at: number): string {
    const { numbers, names } = this;
    const serial = numbers[at] as number;
    // Gaps would turn the array into a slow dictionary.
    while (names.length <= serial) names.push(undefined);
    names[serial] ??= this.bytes.toString(undefined, (at + 2) * 4, (at + 2) * 4 + (numbers[at + 1] as number));
    return names[serial] as string;
  }
}
