import { joinNames } from "../../python/names.js";
import { boundName } from "../../python/outline/outline.js";
import type { Statement } from "../../python/parser/syntax.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile } from "../../scan/module-files.js";
import type { Draft } from "./draft.js";
import { isStar, levelOf, namesBoundBy } from "./sorting/entries.js";
import type { Block, Written } from "./sorting/import-blocks.js";
import { logicalLinesOf } from "./wrapping/logical-lines.js";

const NOQA = /(?<=^[^#\r\n]*)# noqa: ?([A-Z]+\d+(?:, ?[A-Z]+\d+)*)((?: \(.*\))?)$/;

/** The rules of linters, other than order and length, that a rewritten import can come to break. */
export class ImportRules {
  private words: Set<string> | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly resolver: Resolver,
    private readonly keepsRelative: boolean,
  ) {}

  /** `was` is the block that the entry's block used to be. */
  amend(written: Written, was: Block | undefined): Written {
    if (was?.entries.some(({ text }) => text === written.text)) return written;
    const entry = this.withoutClimbing(written, was);
    if (/noqa/i.test(entry.text)) return this.withoutIdleExcuse(entry);
    const codes = [!was && this.isLate(entry) && "E402", this.isOnlyLoaded(entry) && "F401"].filter(Boolean);
    if (codes.length === 0) return entry;
    const comment = `# noqa: ${codes.join(", ")}`;
    return { ...entry, beside: [...entry.beside, comment], text: entry.text.replace(/$/m, `  ${comment}`) };
  }

  /** A module that moves deeper would climb with `..`, which TID252 forbids. */
  private withoutClimbing(entry: Written, was: Block | undefined): Written {
    const { path, style } = this.draft;
    const level = levelOf(entry);
    if (level < 2 || this.keepsRelative || !style.checks("TID252") || was?.entries.some((old) => levelOf(old) > 1))
      return entry;
    const { packageParts } = this.resolver.importerOf(path);
    if (level > packageParts.length || /noqa/.test(entry.text)) return entry;
    const base = packageParts.slice(0, packageParts.length - level + 1).join(".");
    const rest = entry.from?.slice(level);
    const from = rest ? joinNames(base, rest) : base;
    return { ...entry, from, text: entry.text.replace(/from\s*\.[\w.]*\s*/, `from ${from} `) };
  }

  /** RUF100 forbids a `noqa` that excuses nothing, as on each part of a divided statement or on a new one. */
  private withoutIdleExcuse(entry: Written): Written {
    const { style, old } = this.draft;
    const [comment, listed = "", reason] = NOQA.exec(entry.text) ?? [];
    if (!comment || !style.checks("RUF100")) return entry;
    const [name] = namesBoundBy(entry);
    const twin = old?.facts.imports.find(({ names }) => names.some((each) => boundName(each) === name));
    if (twin && twin.names.length <= entry.members.length) return entry;
    const isUnused = () => !isStar(entry) && namesBoundBy(entry).some((each) => !this.isUsed(each));
    const codes = listed
      .split(/,\s*/)
      .filter((code) => (code === "F401" ? style.checks(code) && isUnused() : twin || style.checks(code)));
    const kept = codes.length > 0 ? `# noqa: ${codes.join(", ")}${reason}` : reason?.replace(/^ \((.*)\)$/, "# $1");
    const members = entry.members.map((member) => ({ ...member, beside: [] }));
    const code = entry.text.slice(0, -comment.length).trimEnd();
    return { ...entry, members, beside: kept ? [kept] : [], text: kept ? `${code}  ${kept}` : code };
  }

  /** It binds a name that the file did not have and does not use, so it is there to load a module or to offer it. */
  private isOnlyLoaded(entry: Written): boolean {
    const { old, style } = this.draft;
    if (!old || !style.checks("F401") || entry.from === "__future__") return false;
    const wasBound = (name: string) =>
      old.facts.imports.some(({ names }) => names.some((each) => boundName(each) === name));
    const isReexport = entry.members.every(({ name, alias }) => name === alias);
    return !isReexport && namesBoundBy(entry).some((name) => !wasBound(name) && !this.isUsed(name));
  }

  private isLate({ start, statement }: Written): boolean {
    const { facts, style, old } = this.draft;
    if (!old || statement.context.scope !== "module" || facts.source.before(start) !== "") return false;
    const isCode = (each: Statement) =>
      each.kind === "def" ||
      each.kind === "class" ||
      (each.kind === "assign" && !/^(?:__\w+__|sys\.path|os\.environ)/.test(facts.source.after(each.start)));
    return style.checks("E402") && facts.outline.some((each) => each.start < start && isCode(each));
  }

  /** In code, or in a short string such as an annotation or an entry of `__all__`. */
  private isUsed(name: string): boolean {
    this.words ??= new Set(
      logicalLinesOf(this.draft.facts.source)
        .filter(([first]) => !/^(?:from|import)$/.test(first?.text ?? ""))
        .flatMap((pieces) =>
          pieces.flatMap(({ kind, text }, index) => {
            if (kind === "string") return pieces.length > 1 ? (text.match(/(?<![\w.])\w+/g) ?? []) : [];
            return kind === "name" && pieces[index - 1]?.text !== "." ? text : [];
          }),
        ),
    );
    return this.words.has(name);
  }
}

/** The text of a new, empty `__init__.py` in a project whose linter wants every package to have a docstring. */
export function packageDocstring({ path, facts, style, old }: Draft, resolver: Resolver): string | undefined {
  if (old || facts.source.bytes.length > 0 || !isInitFile(path) || !style.checks("D104")) return undefined;
  return `"""The ${resolver.importerOf(path).name} package."""\n`;
}
