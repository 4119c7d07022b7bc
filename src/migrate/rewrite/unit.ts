import type { Edit } from "../../formats/edit.js";
import type { ImportStatement } from "../../python/lexer/import-statement.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Source } from "../../python/source.js";
import type { Evidence } from "../../references/reference.js";
import type { Code, Host } from "../../references/values/code.js";
import type { Importer } from "../../resolve/importer.js";
import type { Module } from "../../resolve/module.js";
import type { ResolvedImport } from "../../resolve/resolver.js";
import type { Note, NoteKind } from "../note.js";
import type { Context } from "./context.js";
import type { Verdict } from "./decisions.js";

export interface RewrittenName {
  name: string;
  /** The module that it reached. */
  module: Module;
  line: number;
}

/** One piece of Python being rewritten: a file, or code found inside a document or docstring. */
export class Unit {
  readonly edits: Edit[] = [];
  readonly notes: Note[] = [];
  readonly counts = { imports: 0, uses: 0, strings: 0 };
  readonly imports = new Map<ImportStatement, ResolvedImport[]>();
  /** The names in strings that were rewritten, for the proof. */
  readonly names: RewrittenName[] = [];
  readonly importerAfter: Importer;
  readonly file: string;
  readonly facts: PythonFile;
  readonly importer: Importer;
  /** Set for embedded code. */
  readonly host: Host | undefined;

  constructor(
    readonly context: Context,
    readonly code: Code,
  ) {
    ({ file: this.file, facts: this.facts, importer: this.importer, host: this.host } = code);
    this.importerAfter = context.map.importerAfter(code.importer);
    for (const statement of code.facts.imports) this.imports.set(statement, []);
    for (const entry of code.imports) this.imports.get(entry.statement)?.push(entry);
  }

  get source(): Source {
    return this.facts.source;
  }

  replace({ start, end }: { start: number; end: number }, text: string): void {
    if (text !== this.source.slice(start, end)) this.edits.push({ start, end, text });
  }

  note(offset: number, kind: NoteKind, message: string, advice: string, cause?: string): void {
    this.notes.push({
      kind,
      file: this.file,
      line: this.source.lineOf(offset),
      message,
      advice,
      ...(cause && { cause }),
    });
  }

  /** The line as the user counts it: for embedded code, that of the file. */
  hostLineAt(offset: number): number {
    const line = this.source.lineOf(offset);
    return this.host?.lineOf?.(line) ?? line;
  }

  /** Ask only about a reference that would change. */
  verdictAt(offset: number, evidence: Evidence): Verdict {
    return this.context.decisions.verdictOn(this.file, this.hostLineAt(offset), evidence);
  }
}
