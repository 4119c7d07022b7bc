import { topName } from "../../python/names.js";
import { type Reached, reachName } from "../../references/names/dotted-name.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isSourcePath } from "../../scan/module-files.js";
import type { CheckContext } from "../rule.js";
import { findGap } from "./name-gaps.js";

/** Beyond this many top-level names, any word is matched and then looked up. */
const MOST_NAMES_IN_PATTERN = 100;
const TAIL = String.raw`(?:[.:]\w+)+`;
const LOOKS_UP = /\bpatch[.(]|import_(?:module|string)\(|__import__\(/;
/** A string that ends a name which something else begins, as in `patch(f"{MODULE}.go")`. */
const ENDS_NAME = /(?:patch|import_module|import_string)(?:\.\w+)?\(\s*[^\n()]{0,80}?(?:\}|%s|["'])(?=(?:\.\w+)+["'])/g;

/**
 * Finds by their bytes the dotted names that start in the project and reach nothing. Nearly all names do reach
 * something, so the finder of references, which must parse, is asked about few.
 */
export class Suspects {
  readonly topNames: Set<string>;
  /** The files seen so far that may look a name up. */
  readonly loaders = new Set<string>();
  private readonly inString: RegExp;
  private readonly anywhere: RegExp;
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly context: CheckContext) {
    const { resolver, files } = context;
    this.topNames = new Set(
      files.map((file) => topName(resolver.importerOf(file).name)).filter((name) => /^\w+$/.test(name)),
    );
    const top = this.topNames.size > MOST_NAMES_IN_PATTERN ? String.raw`\w+` : `(?:${[...this.topNames].join("|")})`;
    this.inString = new RegExp(`["' ]${top}${TAIL}`, "g");
    this.anywhere = new RegExp(String.raw`\b${top}(?:(?:${TAIL})? import \w+|${TAIL})`, "g");
  }

  /** The offsets of strings that are worth following. */
  inPython(file: string): number[] {
    const text = this.context.project.sources.get(file).source.bytes.toString("latin1");
    const offsets: number[] = [];
    for (const { 0: written, index } of text.matchAll(this.inString)) {
      const isWhole =
        written[0] === " " ? text.startsWith("-m", index - 2) : /["'(]/.test(text[index + written.length] ?? "");
      if (isWhole && this.isStale(file, written.slice(1))) offsets.push(index + 1);
    }
    if (!LOOKS_UP.test(text)) return offsets;
    this.loaders.add(file);
    for (const { 0: written, index } of text.matchAll(ENDS_NAME)) offsets.push(index + written.length);
    return offsets;
  }

  inText(file: string, text: string): boolean {
    for (const [written] of text.matchAll(this.anywhere)) if (this.isStale(file, written)) return true;
    return false;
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
