import * as B from "../../python/bytes.js";
import { leafName } from "../../python/names.js";
import type { PythonFile } from "../../python/python-file.js";
import { isQuote } from "../../references/values/fields.js";
import { WordSearch } from "../../references/word-search.js";
import { isInitFile } from "../../scan/module-files.js";
import type { Context } from "./context.js";
import { lostLoads } from "./imports/lost-loads.js";

/** Decides from bytes alone, so that most files are never parsed. It may say yes in vain, but never a wrong no. */
export class RelevanceFilter {
  private readonly attributes: WordSearch;
  private readonly vacated: WordSearch;

  constructor(private readonly context: Context) {
    const { rules } = context.map.relocation;
    const leavers = rules.filter(({ module }) => module.parent).map(({ from }) => leafName(from));
    this.attributes = new WordSearch([...leavers, ...context.droppedNames]);
    this.vacated = new WordSearch([...context.vacated].map(({ name }) => leafName(name)));
  }

  /** Whether a file may reach a module as an attribute that will be gone, and so needs its scopes. */
  usesAttributes(file: string, facts: PythonFile): boolean {
    const { bytes } = facts.source;
    const mayBeBare = isInitFile(file) || facts.starImports.length > 0;
    const isAttribute = (at: number) => followsDot(bytes, at) || isQuote(bytes[at - 1]) || mayBeBare;
    if (this.attributes.outsideImports(facts, isAttribute)) return true;
    if (!this.vacated.outsideImports(facts, isAttribute)) return false;
    const leaves = lostLoads(this.context, file).map(({ name }) => leafName(name));
    return leaves.length > 0 && new WordSearch(leaves).outsideImports(facts, isAttribute);
  }
}

function followsDot(bytes: Buffer, offset: number): boolean {
  let at = offset - 1;
  while (at >= 0 && ((bytes[at] as number) <= B.SPACE || bytes[at] === B.BACKSLASH)) at--;
  return bytes[at] === B.DOT;
}
