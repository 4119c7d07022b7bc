import type { Edit } from "../../formats/edit.js";
import type { Call } from "../../python/parser/syntax.js";
import { argumentOf, expressionsOf, forEachExpression, forEachStatement } from "../../python/parser/walk.js";
import type { Code } from "../../references/values/code.js";
import type { Module } from "../../resolve/module.js";
import { linesAfter } from "./added-lines.js";
import type { DjangoApps } from "./django/apps.js";
import { isSample, quoted, type Reading, type Repairs } from "./repairs.js";

/** A call that imports the module of one name from each of some packages. */
export interface Search {
  finder: string;
  file: string;
  leaf: string;
  /** With none, it searches Django's apps. */
  packages: string[];
}

/** The project's calls of Celery's `autodiscover_tasks` and of Django's `autodiscover_modules`. */
export class Autodiscovery {
  private searches: Search[] | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly apps: DjangoApps,
  ) {}

  /** The calls that seek a module in a package. */
  searchesFor(owner: Module, leaf: string): Search[] {
    if (!/task|job/.test(leaf) && !this.apps.at(owner)) return [];
    this.searches ??= [
      ...this.callsOf("autodiscover_tasks").map(([code, call]) => this.searchForTasks(code, call)),
      ...this.callsOf("autodiscover_modules").flatMap(([code, { args }]) =>
        args.map(({ value }) => ({
          finder: "autodiscover_modules",
          file: code.file,
          leaf: code.constant(value) ?? "",
          packages: [],
        })),
      ),
    ];
    const covers = ({ packages }: Search) =>
      packages.length > 0 ? packages.includes(owner.name) : this.apps.at(owner);
    return this.searches.filter((search) => search.leaf === leaf && covers(search));
  }

  private callsOf(name: string): [Code, Call][] {
    const calls: [Code, Call][] = [];
    for (const code of this.reading.filesWith(name).map((file) => this.reading.codeOf(file))) {
      forEachStatement(code.syntax, (statement) =>
        forEachExpression(expressionsOf(statement), (node) => {
          if (node.kind === "call" && code.text(node.callee).endsWith(name)) calls.push([code, node]);
        }),
      );
    }
    return calls;
  }

  private searchForTasks(code: Code, call: Call): Search {
    const listed = argumentOf(call, 0, "packages");
    const meaning = listed && this.reading.meanings.of(code, listed);
    const place = meaning?.kind === "value" ? meaning : { code, node: listed };
    const strings: string[] = [];
    forEachExpression(place.node ? [place.node] : [], (node) => strings.push(place.code.constant(node) ?? ""));
    const leaf = code.constant(argumentOf(call, 1, "related_name")) ?? "tasks";
    return { finder: "Celery's autodiscover_tasks", file: code.file, leaf, packages: strings.filter(Boolean) };
  }
}

/** Has Celery seek one more module, right after each of these searches. False if that would not reach every user. */
export function discoverToo(repairs: Repairs, searches: readonly Search[], name: string): boolean {
  const files = [...new Set(searches.map(({ file }) => file))];
  const edits = files.flatMap((file) => {
    const path = repairs.map.relocation.newPath(file);
    const code = repairs.afterwards.codeOf(path);
    let found: [string, Edit] | undefined;
    forEachStatement(code.syntax, (statement) => {
      const [call] = statement.kind === "expression" && statement.keyword === "" ? statement.values : [];
      if (call?.kind !== "call" || !code.text(call.callee).endsWith("autodiscover_tasks")) return;
      const line = `${code.text(call.callee)}([${quoted(code, name)}])`;
      if (code.source.before(statement.start).trim() === "") found = [path, linesAfter(code.source, statement, [line])];
    });
    return found ? [found] : [];
  });
  if (edits.length < files.length || files.every(isSample)) return false;
  for (const [path, edit] of edits) repairs.edit(path, edit);
  return true;
}
