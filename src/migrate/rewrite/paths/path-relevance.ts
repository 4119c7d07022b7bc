import { BACKSLASH, DOUBLE_QUOTE, nameEnd, QUOTE } from "../../../python/bytes.js";
import type { PythonFile } from "../../../python/python-file.js";
import { WordSearch } from "../../../references/word-search.js";
import { baseName, isWithin, parentPath } from "../../../scan/paths.js";
import { kindOf } from "../../../scan/tree.js";
import type { Context } from "../context.js";

const OWN_PLACE =
  /__file__|__path__|__package__|resources?[._]|get_data\(|PackageLoader|Flask|Quart|Blueprint\(|getfile|getsourcefile|argv\[0\]/;
const OWN_FOLDER = /(?<![.\w"'])__(?:file|path|package)__(?<!^ *#.*)|resources?[._]|__name__\]|getfile|getsourcefile/m;
const CLIMBS = /dirname\(|\.parents?\b(?![._\w])|\.parent\.(?:parent|joinpath)|pardir|["'/]\.\.["'/]|with_name\(/;
const LISTS = /(?:listdir|scandir|iterdir|glob|iter_modules|walk|walk_packages|contents)\(/;
const IMPORTED_PATH = /DIR|PATH|ROOT|HERE|FOLDER|BASE|_(?:dir|path|root)$/;
const PLACE_OF_MODULE = /^\.__(?:file|path|spec)__|^["']?\)\s*(?:\/|\.(?:joinpath|iterdir|origin))/;
const COMPUTED_FILE_NAME = /["'}s]\.py["']/;
const SLASH = 47;

const answers = new WeakMap<Context, Map<string, boolean>>();

/** Decides from bytes and imports whether a file's paths can be affected. It may say yes in vain. */
export class PathRelevance {
  private readonly folderWords: Set<string>;
  /** The folders that something leaves or comes to, and all around them. */
  private readonly changed = new Set<string>();
  private readonly changedNames: WordSearch;

  constructor(private readonly context: Context) {
    const { pathMoves, folders } = context.map.relocation;
    const moves = [...pathMoves.values()];
    this.folderWords = new Set(moves.filter(({ from }) => folders.has(from)).map(({ from }) => baseName(from)));
    const direct = new Set(moves.flatMap(({ from, to }) => [parentPath(from), parentPath(to)]));
    for (const folder of direct) this.changed.add(folder);
    // No code names a folder that is yet to be made.
    const existing = [...direct].filter((folder) => folder !== "" && kindOf(context.map.before.project.tree, folder));
    this.changedNames = new WordSearch(existing.map(baseName));
  }

  /** The rewrite and the proof both ask. */
  test(file: string): boolean {
    const known = answers.get(this.context) ?? new Map<string, boolean>();
    const answer = known.get(file) ?? this.mayBeAffected(file);
    answers.set(this.context, known.set(file, answer));
    return answer;
  }

  private mayBeAffected(file: string): boolean {
    const { before, relocation } = this.context.map;
    if (relocation.rules.length === 0) return false;
    const facts = before.project.sources.get(file);
    const { bytes } = facts.source;
    let text: string | undefined;
    const has = (pattern: RegExp) => {
      text ??= bytes.toString("latin1");
      return pattern.test(text);
    };
    let isMentioned = false;
    const isSpelled = this.context.mentions.some(bytes, (at) => {
      isMentioned = true;
      return this.spellsPath(bytes, at, has);
    });
    if (isSpelled) return true;
    const isMoved = relocation.moveOf(file) !== undefined;
    if (isMoved && has(OWN_PLACE)) return true;
    if (isMoved && importsPath(facts) && has(CLIMBS)) return true;
    if ((isMoved || isMentioned) && this.mayLocateMoved(file, has)) return true;
    return this.mayList(file, facts, has);
  }

  private spellsPath(bytes: Buffer, at: number, has: (pattern: RegExp) => boolean): boolean {
    const end = nameEnd(bytes, at);
    const after = bytes.toString("latin1", end, end + 24);
    if (/^\\*\.(?:py[ixw]?|pxd|so|c)\b/.test(after) || PLACE_OF_MODULE.test(after)) return true;
    const isLast = isBoundary(bytes[end]) && (isBoundary(bytes[at - 1]) || bytes[end] === SLASH);
    const isFolder = this.folderWords.has(bytes.toString("utf8", at, end));
    return (isFolder && /^["'],/.test(after) && has(OWN_PLACE)) || (isLast && (isFolder || has(COMPUTED_FILE_NAME)));
  }

  /** Whoever takes only a name from a module has no hold of its `__file__`, short of inspecting that name. */
  private mayLocateMoved(file: string, has: (pattern: RegExp) => boolean): boolean {
    const { before, relocation } = this.context.map;
    const imports = before
      .importsOf(file)
      .filter(({ target }) => target.status === "found" && relocation.moveOf(target.module.file ?? "") !== undefined);
    if (imports.some(({ name }) => isPathName(name.name)) && has(CLIMBS)) return true;
    const holdsModule = imports.some(
      ({ name, target }) => (target.status === "found" && target.isModule) || /^(?:__|\*)/.test(name.name),
    );
    if (holdsModule) return has(/__file__|__path__|getfile|getsourcefile|resources?[._]/);
    return imports.length > 0 && has(/getfile|getsourcefile|\[[\w.]*__module__\][\s\S]*\.__file__|resources\.files\(/);
  }

  private mayList(file: string, facts: PythonFile, has: (pattern: RegExp) => boolean): boolean {
    const { bytes } = facts.source;
    const folder = parentPath(file);
    const isNear = this.changed.has(folder) || [...this.changed].some((each) => isWithin(each, folder));
    if (isNear && has(OWN_FOLDER) && has(LISTS)) return true;
    const isNamed = this.changedNames.some(bytes, (at) => {
      const end = nameEnd(bytes, at);
      if (isBoundary(bytes[at - 1]) && isBoundary(bytes[end])) return has(LISTS);
      return bytes[end] === 41
        ? has(/iter_modules|walk_packages|iterdir|discover|(?<![a-z])load_\w+\(/)
        : bytes[end + 1] === 95 && bytes[end + 2] === 95 && has(LISTS);
    });
    return isNamed || (importsPath(facts) && has(LISTS));
  }
}

function isPathName(name: string): boolean {
  return name === "*" || (IMPORTED_PATH.test(name) && !/^(?:is|has)_/.test(name));
}

function importsPath({ imports }: PythonFile): boolean {
  return imports.some(({ from, names }) => from && names.some(({ name }) => isPathName(name)));
}

function isBoundary(byte: number | undefined): boolean {
  return byte === QUOTE || byte === DOUBLE_QUOTE || byte === SLASH || byte === BACKSLASH;
}
