import type { Call } from "../../python/parser/syntax.js";
import { argumentOf, expressionsOf, forEachExpression, forEachStatement } from "../../python/parser/walk.js";
import type { Code } from "../../references/values/code.js";
import type { Module } from "../../resolve/module.js";
import type { DjangoApps } from "./django/apps.js";
import type { Reading } from "./repairs.js";

/** A call that imports the module of one name from each of some packages. */
interface Search {
  finder: string;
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

  /** The name of the function that seeks a module in a package, if one does. */
  finderOf(owner: Module, leaf: string): string | undefined {
    if (!/task|job/.test(leaf) && !this.apps.at(owner)) return undefined;
    this.searches ??= [
      ...this.callsOf("autodiscover_tasks").map(([code, call]) => this.searchForTasks(code, call)),
      ...this.callsOf("autodiscover_modules").flatMap(([code, { args }]) =>
        args.map(({ value }) => ({ finder: "autodiscover_modules", leaf: code.constant(value) ?? "", packages: [] })),
      ),
    ];
    const covers = ({ packages }: Search) =>
      packages.length > 0 ? packages.includes(owner.name) : this.apps.at(owner);
    return this.searches.find((search) => search.leaf === leaf && covers(search))?.finder;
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
    return { finder: "Celery's autodiscover_tasks", leaf, packages: strings.filter(Boolean) };
  }
}
