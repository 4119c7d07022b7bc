import { baseName, parentPath } from "./paths.js";
import { hasAccents } from "./stored-accents.js";
import { anyOf, pathSource } from "./wildcards.js";

export interface IgnoreRule {
  /** Counted from 1. */
  line: number;
  isNegated: boolean;
  needsFolder: boolean;
  /** A rule with no slash before its end matches a name at any depth. */
  isAnchored: boolean;
  source: string;
  expression?: RegExp;
}

function readRule(written: string, line: number): IgnoreRule[] {
  const trimmed = written.trimEnd();
  const text = trimmed.endsWith("\\") ? written.slice(0, trimmed.length + 1) : trimmed;
  const [, negation, body = "", slash] = /^(!?)(.*?)(\/?)$/s.exec(text) ?? [];
  if (body === "" || text[0] === "#") return [];
  const spellings = hasAccents(body) ? [body.normalize("NFC"), body.normalize("NFD")] : [body];
  return spellings.map((glob) => ({
    line,
    isNegated: negation === "!",
    needsFolder: slash === "/",
    isAnchored: glob.includes("/"),
    source: pathSource(glob.replace(/^\//, "")),
  }));
}

/**
 * A list in the syntax of `.gitignore`. It judges one name at a time, as git does, so that a list further in can take
 * back a folder that this one ignores.
 */
export class IgnoreRules {
  private readonly rules: IgnoreRule[];
  private readonly anyName: RegExp;
  private readonly anyPath: RegExp;

  constructor(
    lines: readonly string[],
    private readonly ignoresCase = false,
  ) {
    this.rules = lines.flatMap((text, index) => readRule(text, index + 1));
    const sources = (isAnchored: boolean) =>
      this.rules.flatMap((rule) => (rule.isAnchored === isAnchored ? rule.source : []));
    this.anyName = anyOf(sources(false), ignoresCase);
    this.anyPath = anyOf(sources(true), ignoresCase);
  }

  /** The last rule that matches this very path, whatever becomes of the folders above it. */
  ruleFor(path: string, isFolder: boolean): IgnoreRule | undefined {
    const name = baseName(path);
    if (!this.anyName.test(name) && !this.anyPath.test(path)) return undefined;
    return this.rules.findLast((rule) => {
      if (rule.needsFolder && !isFolder) return false;
      rule.expression ??= anyOf([rule.source], this.ignoresCase);
      return rule.expression.test(rule.isAnchored ? path : name);
    });
  }

  /** Whether a path or a folder above it is ignored. A folder's path ends in `/`. */
  ignores(path: string): boolean {
    const isFolder = path.endsWith("/");
    const plain = isFolder ? path.slice(0, -1) : path;
    if (plain === "" || this.rules.length === 0) return false;
    return this.ruleFor(plain, isFolder)?.isNegated === false || this.ignores(`${parentPath(plain)}/`);
  }
}

export function compilePatterns(patterns: readonly string[]): IgnoreRules {
  return new IgnoreRules(patterns);
}
