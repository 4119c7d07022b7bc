import type { Edit } from "../../formats/edit.js";
import type { ImportStatement } from "../../python/lexer/import-statement.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Source } from "../../python/source.js";
import type { Importer } from "../../resolve/importer.js";
import type { ResolvedImport } from "../../resolve/resolver.js";
import type { Note, NoteKind } from "../note.js";
import type { Context } from "./context.js";

/** One piece of Python being rewritten: a file, or code found inside a document or docstring. */
export class Unit {
  readonly edits: Edit[] = [];
  readonly notes: Note[] = [];
  readonly counts = { imports: 0, uses: 0, strings: 0 };
  readonly imports = new Map<ImportStatement, ResolvedImport[]>();
  readonly importerAfter: Importer;

  constructor(
    readonly context: Context,
    readonly file: string,
    readonly facts: PythonFile,
    readonly importer: Importer,
    /** Set for embedded code. Its host may provide names that the code does not bind. */
    readonly host?: { binds(name: string): boolean },
  ) {
    const { before } = context.map;
    this.importerAfter = context.map.importerAfter(importer);
    const resolved = host
      ? facts.imports.flatMap((statement) =>
          statement.names.map((name) => ({ statement, name, target: before.targetOf(importer, statement, name) })),
        )
      : before.importsOf(file);
    for (const statement of facts.imports) this.imports.set(statement, []);
    for (const entry of resolved) this.imports.get(entry.statement)?.push(entry);
  }

  get source(): Source {
    return this.facts.source;
  }

  replace({ start, end }: { start: number; end: number }, text: string): void {
    if (text !== this.source.slice(start, end)) this.edits.push({ start, end, text });
  }

  note(offset: number, kind: NoteKind, message: string, advice: string): void {
    this.notes.push({ kind, file: this.file, line: this.source.lineOf(offset), message, advice });
  }
}
