import type { Edit } from "../../../formats/edit.js";
import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { type Outline, outlineOf } from "../../../python/outline/outline.js";
import type { PythonFile } from "../../../python/python-file.js";
import type { Span } from "../../../python/source.js";
import type { Resolver } from "../../../resolve/resolver.js";
import type { ModuleNames } from "../addresses.js";
import { importText, type Wanted } from "../imports/wanted.js";
import { indentAt, insertion } from "../line-edits.js";
import type { Fates } from "./fates.js";

/** The edits of one file whose references are being brought up to date. */
export class FileRedirect {
  readonly edits: Edit[] = [];
  readonly counts = { imports: 0, uses: 0 };
  readonly file: string;
  readonly names: ModuleNames;
  readonly resolver: Resolver;

  constructor(
    readonly fates: Fates,
    readonly facts: PythonFile,
    /** It is code in a document or a string, which nothing imports. */
    readonly isEmbedded: boolean,
  ) {
    this.file = facts.path;
    this.names = fates.names;
    this.resolver = fates.names.resolver;
  }

  /** Most files only import a name, and need no parse. */
  get outline(): Outline {
    return outlineOf(this.facts);
  }

  replace({ start, end }: Span, text: string): void {
    if (this.facts.source.slice(start, end) !== text) this.edits.push({ start, end, text });
  }

  /** Writes a statement that runs exactly when an import that exists does. */
  importAfter(statement: ImportStatement, imports: readonly Wanted[]): void {
    const { source } = this.facts;
    const [first] = imports as [Wanted];
    const rest = source.after(statement.end);
    this.counts.imports++;
    if (source.before(statement.start).trim() !== "" || !/^\s*(?:#|$)/.test(rest)) {
      const text = importText(this.resolver, this.file, [{ ...first, comment: undefined }, ...imports.slice(1)]);
      this.edits.push(insertion(statement.end, `; ${text}`));
      return;
    }
    const isLate = /noqa\b.*E402/.test(rest);
    const comment = isLate ? (first.comment?.replace("F401", "E402, F401") ?? "  # noqa: E402") : first.comment;
    const text = importText(this.resolver, this.file, [
      { ...first, comment, isLazy: statement.context.lazy },
      ...imports.slice(1),
    ]);
    this.edits.push(
      insertion(statement.end + Buffer.byteLength(rest), `\n${indentAt(source, statement.start)}${text}`),
    );
  }

  /** Respells the uses of a variable, and its entry in `__all__`. */
  rename(from: string, to: string, uses: readonly { head: Span }[], isGlobal: boolean): void {
    for (const { head } of uses) this.replace(head, to);
    this.counts.uses += uses.length;
    const entry = isGlobal ? this.outline.facts.publicNames?.names.get(from) : undefined;
    if (entry === undefined) return;
    const start = this.outline.source.bytes.indexOf(from, entry);
    this.replace({ start, end: start + Buffer.byteLength(from) }, to);
  }
}
