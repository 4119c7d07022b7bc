import { holdsExpressions } from "../files/file-kinds.js";
import { WordSearch } from "../word-search.js";

const WILD_WORD = /(?<![^\s"',=])[^\s"',=*]{0,200}\*[^\s"',]{0,200}/g;

/** Rules a file out, before it is parsed, if none of its patterns can single out one of some paths. */
export class Sieve {
  private readonly names: WordSearch;
  private readonly components: string;

  /** `names` are the components by which a pattern with no wildcard could tell these paths from others. */
  constructor(paths: readonly string[], names: readonly string[]) {
    this.names = new WordSearch(new Set(names.flatMap((name) => /\w+/.exec(name) ?? [])));
    this.components = [...new Set(paths.flatMap((path) => path.split("/")))].join("/");
  }

  passes(file: string, text: string): boolean {
    const fits = (word: string) => word.length > 2 && word.split(/\W+/).every((run) => this.components.includes(run));
    return holdsExpressions(file) || this.names.test(text) || (text.match(WILD_WORD) ?? []).some(fits);
  }
}
