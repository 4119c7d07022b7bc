import type { Statement } from "../../python/parser/syntax.js";
import { dottedNameOf, forEachStatement } from "../../python/parser/walk.js";
import type { Code } from "../../references/values/code.js";
import { CodeBase } from "../../references/values/code-base.js";
import { type Class, Meanings } from "../../references/values/meanings.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isTestFile } from "../../scan/module-files.js";
import { scanProject } from "../../scan/scan.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { Amendments } from "../moves/amendments.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";
import type { Upheld } from "../proof/guarantee.js";

/** The project's Python on one side of the migration. */
export class Reading extends CodeBase {
  readonly meanings = new Meanings(this);

  classesIn(file: string): Class[] {
    const code = this.codeOf(file);
    const classes: Class[] = [];
    forEachStatement(code.syntax, (definition) => {
      if (definition.kind === "class") classes.push({ code, definition });
    });
    return classes;
  }

  /** The full names of the classes outside the project that a class inherits from. */
  foreignBasesOf(start: Class): string[] {
    return this.meanings.lineageOf(start).flatMap(({ code, definition }) =>
      definition.bases.flatMap((base) => {
        const meaning = this.meanings.of(code, base);
        return meaning?.kind === "foreign" ? meaning.name : [];
      }),
    );
  }
}

/** A source file whose module gets another name, or some of whose definitions go to another. */
export interface Renamed {
  module: Module;
  file: string;
  path: string;
  newName: string;
  /** Set if only these definitions move: the old name of each by its new one. */
  only?: ReadonlyMap<string, string>;
}

/** What the frameworks' repairs share: the code before and after, and the edits and notes so far. */
export class Repairs extends Amendments {
  readonly before: Reading;
  private readonly notes: Note[] = [];
  private read: Reading | undefined;

  constructor(
    map: ModuleMap,
    changes: ChangeSet,
    private readonly definitions: readonly Renamed[],
  ) {
    super(map, changes);
    this.before = readingOf(map.before);
  }

  /** Edits are made in this code. */
  get afterwards(): Reading {
    this.read ??= new Reading(this.after, []);
    return this.read;
  }

  /** The renamed modules whose text passes a test, which spares the others any further work. */
  renamed(holds: (text: string) => boolean): Renamed[] {
    const { before, relocation } = this.map;
    const passes = (file: string) => file.endsWith(".py") && holds(this.before.bytesOf(file).toString("latin1"));
    const modules = [...relocation.files].flatMap(([file, path]) => {
      if (!passes(file)) return [];
      const module = before.moduleAt(file);
      const newName = this.map.newName(module);
      return newName === module.name ? [] : [{ module, file, path, newName }];
    });
    return [...modules, ...this.definitions.filter(({ file }) => passes(file))];
  }

  note(note: Note): void {
    this.notes.push(note);
  }

  result(): Upheld {
    return { changes: this.amended(), notes: this.notes, proved: {} };
  }
}

const readings = new WeakMap<Resolver, Reading>();

export function readingOf(resolver: Resolver): Reading {
  const reading = readings.get(resolver) ?? new Reading(resolver, scanProject(resolver.project).sources);
  readings.set(resolver, reading);
  return reading;
}

/** The settings of a reusable app's tests or demo reach none of its users. */
export function isSample(file: string): boolean {
  return (
    isTestFile(file) ||
    /(?:^|\/)(?:tests?|testing|test_?(?:app|project|settings)\w*|examples?|demo|docs?)[/.]/.test(file)
  );
}

export type Assignment = Extract<Statement, { kind: "assign" }>;

export function assignmentIn(body: readonly Statement[], name: string): Assignment | undefined {
  return body.findLast(
    (statement): statement is Assignment =>
      statement.kind === "assign" && statement.targets.some((target) => dottedNameOf(target) === name),
  );
}

/** A string literal in the quotes that the code mostly uses. */
export function quoted({ source: { text } }: Code, value: string): string {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return count(/'[\w.]+'/g) > count(/"[\w.]+"/g) ? `'${value}'` : `"${value}"`;
}
