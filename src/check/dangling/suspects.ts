import { DOUBLE_QUOTE, MINUS, nameAt, nameEnd, OPEN_PAREN, QUOTE } from "../../python/bytes.js";
import { topName } from "../../python/names.js";
import { type Reached, reachName } from "../../references/names/dotted-name.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isSourcePath } from "../../scan/module-files.js";
import { baseName } from "../../scan/paths.js";
import { scanProject } from "../../scan/scan.js";
import { isExecuted } from "../exposure.js";
import type { CheckContext } from "../rule.js";
import { findGap } from "./name-gaps.js";

/** Beyond this many top-level names, any word is matched and then looked up. */
const MOST_NAMES_IN_PATTERN = 100;
const TAIL = String.raw`(?:[.:]\w+)+`;
export const NAME_IN_STRING = new RegExp(String.raw`(?:["']|-m )\w+${TAIL}`, "g");
export const LOOKS_UP = /\bpatch[.(]|import_(?:module|string)\(|__import__\(/g;
/** A string that ends a name which something else begins, as in `patch(f"{MODULE}.go")`. */
const ENDS_NAME = /(?:patch|import_module|import_string)(?:\.\w+)?\(\s*[^\n()]{0,80}?(?:\}|%s|["'])(?=(?:\.\w+)+["'])/g;

/**
 * Finds by their bytes the dotted names that start in the project and reach nothing. Nearly all names do reach
 * something, so the finder of references, which must parse, is asked about few.
 */
export class Suspects {
  readonly topNames: Set<string>;
  /** For each file of Python that has any, the offsets of the strings that are worth following. */
  readonly offsets = new Map<string, number[]>();
  /** The files that may look a name up. */
  readonly loaders = new Set<string>();
  /** The dotted names of the project with which a string begins, stale or not. */
  readonly quoted = new Set<string>();
  /** Strings that start with the name of a module which lies inside a package. */
  readonly strays: { file: string; offset: number; written: string }[] = [];
  private readonly anywhere: RegExp;
  private readonly fileNames: Set<string>;
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly context: CheckContext) {
    const { resolver, files, project } = context;
    this.topNames = new Set(
      files.map((file) => topName(resolver.importerOf(file).name)).filter((name) => /^\w+$/.test(name)),
    );
    const top = this.topNames.size > MOST_NAMES_IN_PATTERN ? String.raw`\w+` : `(?:${[...this.topNames].join("|")})`;
    this.anywhere = new RegExp(String.raw`\b${top}(?:(?:${TAIL})? import \w+|${TAIL})`, "g");
    this.fileNames = new Set(scanProject(project).others.map(baseName));
    for (const file of files.filter(isExecuted)) {
      const offsets = [...this.wholeNamesIn(file), ...this.endsOfNamesIn(file)];
      if (offsets.length > 0) this.offsets.set(file, offsets);
    }
  }

  /** A word such as `shop.sty`, which is the name of one of the project's files, means that file. */
  inText(file: string, text: string): boolean {
    for (const [written] of text.matchAll(this.anywhere))
      if (!this.fileNames.has(written) && this.isStale(file, written)) return true;
    return false;
  }

  private wholeNamesIn(file: string): number[] {
    const { sources } = this.context.project;
    const matches = sources.matchesIn(file, NAME_IN_STRING);
    const offsets: number[] = [];
    for (let index = 0; index < matches.length; index += 2) {
      const { bytes } = sources.get(file).source;
      const isCommand = bytes[matches[index] as number] === MINUS;
      const start = (matches[index] as number) + (isCommand ? "-m ".length : 1);
      const top = nameAt(bytes, start, nameEnd(bytes, start));
      if (!this.topNames.has(top) && this.context.index.named(top).length === 0) continue;
      const end = matches[index + 1] as number;
      const written = bytes.toString("latin1", start, end);
      if (!this.topNames.has(top)) {
        this.strays.push({ file, offset: start, written });
        continue;
      }
      if (!isCommand) this.quoted.add(written);
      const isWhole = isCommand || [QUOTE, DOUBLE_QUOTE, OPEN_PAREN].includes(bytes[end] ?? 0);
      if (isWhole && this.isStale(file, written)) offsets.push(start);
    }
    return offsets;
  }

  private endsOfNamesIn(file: string): number[] {
    const { sources } = this.context.project;
    if (sources.matchesIn(file, LOOKS_UP).length === 0) return [];
    this.loaders.add(file);
    const text = sources.get(file).source.bytes.toString("latin1");
    return [...text.matchAll(ENDS_NAME)].map(({ 0: written, index }) => index + written.length);
  }

  private isStale(file: string, written: string): boolean {
    const { context, verdicts } = this;
    const name = written.replace(/:| import /g, ".");
    const reached = this.topNames.has(topName(name)) ? reachFrom(context.resolver, file, name) : undefined;
    if (!reached || reached.attributes.length === 0) return false;
    const key = `${reached.module.file}\0${name}`;
    const verdict = verdicts.get(key) ?? findGap(context, reached) !== undefined;
    verdicts.set(key, verdict);
    return verdict;
  }
}

/** A name as it is meant in a file of any kind. */
export function reachFrom(resolver: Resolver, file: string, name: string): Reached | undefined {
  if (isSourcePath(file)) return reachName(resolver, resolver.importerOf(file), name);
  const [top = "", ...attributes] = name.split(".");
  const module = resolver.findModuleNear(top, file);
  // `findGap` goes on through the submodules.
  return module && { module, attributes };
}
