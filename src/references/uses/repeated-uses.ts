import { DOT, isNameByte } from "../../python/bytes.js";
import { boundName } from "../../python/outline/outline.js";
import type { Name, Statement } from "../../python/parser/syntax.js";
import { chainOf, forEachStatement } from "../../python/parser/walk.js";
import type { PythonFile } from "../../python/python-file.js";
import { analyzeScopes, type Use } from "../../python/scopes/scopes.js";
import type { Span } from "../../python/source.js";
import { lastFrom } from "../values/sorted.js";

/** For the offset of a use, those of the later ones that are spelled alike and must fare alike. */
export type Repeats = ReadonlyMap<number, readonly number[]>;

const MAY_BE_PLAIN = new Set<Statement["kind"]>(["def", "class", "expression"]);
const SCOPE_OPTIONS = { boundNames: () => [] };
const ENDS_IN_DEFINING_WORD = /(?:def|class)[ \t]+$/;

/**
 * Finds the plain statements of a huge file: functions, classes and calls in which the words that matter stand only in
 * uses of imported names, as in `pkg.sub.go`. Of such uses that are alike, one speaks for all, so no tree is kept.
 */
export class RepeatedUses {
  readonly repeats = new Map<number, number[]>();
  /** The offsets that matter and lie in no plain statement. */
  readonly others: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** The globals and attributes that plain statements read. Their other names are their own. */
  private readonly sharedWords = new Set<string>();
  private readonly imported: Set<string>;
  /** By the spelling and kind of a use, since the last statement that may have bound its name anew. */
  private readonly alike = new Map<string, number[]>();

  constructor(private readonly facts: PythonFile) {
    const names = facts.imports.flatMap((statement) => statement.names);
    this.imported = new Set(names.map(boundName));
  }

  /**
   * `hits` are the offsets of the words that matter and `barred` those that no plain statement may hold, both in order.
   * False as soon as more than `most` places would have to be parsed.
   */
  read(hits: Int32Array, barred: Int32Array, most: number): boolean {
    let [next, nextBarred] = [0, 0];
    return this.facts.everyStatement((statement) => {
      const first = next;
      while ((hits[next] as number) < statement.end) next++;
      const isBarred = (barred[nextBarred] as number) < statement.end;
      while ((barred[nextBarred] as number) < statement.end) this.others.push(barred[nextBarred++] as number);
      const own = hits.subarray(first, next);
      const damage = firstUnparsed(statement);
      if (damage !== undefined) this.others.push(damage);
      if (isBarred || damage !== undefined || !this.takePlain(statement, own)) {
        for (const hit of own) this.others.push(hit);
        if (own.length > 0) this.alike.clear();
      }
      return this.others.length + this.repeats.size <= most;
    });
  }

  /** The plain statement that holds an offset. */
  around(offset: number): Span | undefined {
    const index = lastFrom(this.starts.length, (at) => this.starts[at], offset);
    const [start = 0, end = 0] = [this.starts[index], this.ends[index]];
    return offset < end ? { start, end } : undefined;
  }

  /** Whether a word in a plain statement may tie it to another statement. */
  isShared(word: string, offset: number): boolean {
    const { bytes } = this.facts.source;
    // No use starts with the attribute of a call's result.
    if (this.sharedWords.has(word) || (bytes[offset - 1] === DOT && !isNameByte(bytes[offset - 2]))) return true;
    return (bytes[offset - 1] as number) <= 32 && ENDS_IN_DEFINING_WORD.test(this.facts.source.before(offset));
  }

  private takePlain(statement: Statement, hits: Int32Array): boolean {
    if (!MAY_BE_PLAIN.has(statement.kind)) return false;
    const { uses } = analyzeScopes([statement], SCOPE_OPTIONS);
    const leaning: Use[] = [];
    // A comment above the statement is no part of it.
    let next = 0;
    while ((hits[next] as number) < statement.start) next++;
    for (const use of uses) {
      const { chain, variable } = use;
      const { name, start } = chain[0] as Name;
      if (variable || !this.imported.has(name)) {
        if (chain.length > 1 && variable?.bindings.some(({ value }) => value && this.mayBeModule(chainOf(value))))
          return false;
        for (let index = variable?.scope.kind === "function" ? 1 : 0; index < chain.length; index++)
          this.sharedWords.add((chain[index] as Name).name);
        continue;
      }
      if ((hits[next] as number) < start || !isUnbroken(chain)) return false;
      while ((hits[next] as number) < (chain.at(-1) as Name).end) next++;
      leaning.push(use);
    }
    if (next < hits.length) return false;
    for (const use of leaning) this.add(use);
    this.starts.push(statement.start);
    this.ends.push(statement.end);
    return true;
  }

  private mayBeModule(chain: Name[] | undefined): boolean {
    return chain !== undefined && this.imported.has((chain[0] as Name).name);
  }

  private add({ chain, scope, stores }: Use): void {
    let key = `${scope.deferred ? "later" : scope.kind} ${stores}`;
    for (const { name } of chain) key += ` ${name}`;
    const { start } = chain[0] as Name;
    const known = this.alike.get(key);
    if (known) known.push(start);
    else {
      const later: number[] = [];
      this.alike.set(key, later);
      this.repeats.set(start, later);
    }
  }
}

function firstUnparsed(statement: Statement): number | undefined {
  let found: number | undefined;
  forEachStatement([statement], (inner) => {
    if (inner.kind === "compound" && inner.keyword === "unparsed") found ??= inner.start;
  });
  return found;
}

/** In ASCII, with nothing around its dots, so that the same names take the same bytes. */
function isUnbroken(chain: readonly Name[]): boolean {
  let length = -1;
  for (const { name } of chain) length += name.length + 1;
  return (chain.at(-1) as Name).end - (chain[0] as Name).start === length;
}
