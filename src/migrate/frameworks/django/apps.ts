import { leafName, lineage, parentName, topName } from "../../../python/names.js";
import { dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../../../python/parser/walk.js";
import type { Span } from "../../../python/source.js";
import type { Code } from "../../../references/values/code.js";
import type { Class } from "../../../references/values/meanings.js";
import { ancestryOf, type Module, sourceFileOf } from "../../../resolve/module.js";
import type { Resolver } from "../../../resolve/resolver.js";
import { modulesIn } from "../../../scan/module-files.js";
import { baseName, isWithin } from "../../../scan/paths.js";
import type { ModuleMap } from "../../moves/module-map.js";
import { assignmentIn, type Reading } from "../repairs.js";

/** A Django app, as it is before the migration. */
export interface App {
  module: Module;
  /** What its tables, migrations and permissions are named after. */
  label: string;
  /** The `AppConfig` classes that name it. */
  configs: Class[];
}

/** A package with none of these gives Django nothing to find, and is not looked into. */
const PARTS = "apps models migrations admin management templatetags templates static fixtures locale tasks".split(" ");

/** Finds the apps around the modules that move. */
export class DjangoApps {
  private readonly apps = new Map<Module, App | undefined>();
  private entries: Set<string> | undefined;
  private named: Map<Module | undefined, Class[]> | undefined;

  constructor(
    private readonly before: Resolver,
    private readonly reading: Reading,
  ) {}

  at(module: Module): App | undefined {
    if (!this.apps.has(module)) this.apps.set(module, this.read(module));
    return this.apps.get(module);
  }

  /** The innermost app that is or holds a module. */
  around(module: Module): App | undefined {
    return ancestryOf(module).reduce<App | undefined>((outer, each) => this.at(each) ?? outer, undefined);
  }

  /** The same for a name of the tree afterwards. */
  aroundAfter(map: ModuleMap, name: string): App | undefined {
    const modules = lineage(name).flatMap((each) => map.moduleNamed(each) ?? []);
    return modules.reduce<App | undefined>((outer, each) => this.at(each) ?? outer, undefined);
  }

  get installed(): ReadonlySet<string> {
    this.entries ??= new Set(
      this.reading
        .filesWith("INSTALLED_APPS")
        .flatMap((file) => entriesIn(this.reading.codeOf(file)).map(({ name }) => name)),
    );
    return this.entries;
  }

  private read(module: Module): App | undefined {
    const { tree } = this.before.project;
    const hasPart = (folder: string) => PARTS.some((part) => modulesIn(tree, folder).has(part));
    if (module.origin !== "project" || !module.portions.some(hasPart)) return undefined;
    const configs = this.configs.get(module) ?? [];
    const isApp =
      configs.length > 0 ||
      this.installed.has(module.name) ||
      (this.hasDjangoModels(module) && !(module.parent && this.around(module.parent)));
    const label = configs.map((config) => this.attributeOf(config, "label")).find(Boolean);
    return isApp ? { module, label: label ?? leafName(module.name), configs } : undefined;
  }

  /** A reusable app may come with no settings that list it. */
  private hasDjangoModels(module: Module): boolean {
    const { before } = this;
    const migrations = before.finder.findChild(module, "migrations");
    const initial = migrations && before.finder.findChild(migrations, "0001_initial");
    return [before.finder.findChild(module, "models"), initial].some((each) => {
      const file = each && sourceFileOf(each);
      const imports = file ? before.project.sources.get(file).imports : [];
      return imports.some(({ from, names }) => topName(from?.module ?? names[0]?.name ?? "") === "django");
    });
  }

  private get configs(): Map<Module | undefined, Class[]> {
    if (this.named) return this.named;
    const { reading } = this;
    this.named = new Map();
    const files = [...reading.filesWith("AppConfig"), ...reading.files.filter((file) => baseName(file) === "apps.py")];
    for (const config of [...new Set(files)].flatMap((file) => reading.classesIn(file))) {
      const name = assignmentIn(config.definition.body, "name")?.value;
      if (!name || !reading.foreignBasesOf(config).some((base) => /Config$/.test(base))) continue;
      const { importer, file } = config.code;
      // A name that is computed is the package's own, as with `name = __package__`.
      const written =
        config.code.constant(name) ?? (dottedNameOf(name) === "__name__" ? importer.name : parentName(importer.name));
      const app = this.before.findModuleNear(written, file);
      // A project template holds a class that names an app just as well.
      const isInside = isWithin(file, app?.portions[0] ?? "");
      if (!isInside && !this.installed.has(`${importer.name}.${config.definition.name.name}`)) continue;
      this.named.set(app, [...(this.named.get(app) ?? []), config]);
    }
    return this.named;
  }

  /** A class attribute's text, inherited or not; empty if it is computed. */
  attributeOf(config: Class, name: string): string | undefined {
    for (const { code, definition } of this.reading.meanings.lineageOf(config)) {
      const assignment = assignmentIn(definition.body, name);
      if (assignment) return code.constant(assignment.value) ?? "";
    }
    return undefined;
  }
}

/** The strings in `INSTALLED_APPS` and in the lists that it is commonly added up from. */
export function entriesIn(code: Code): (Span & { name: string })[] {
  const entries: (Span & { name: string })[] = [];
  forEachStatement(code.syntax, (statement) => {
    if ("body" in statement || !/APPS\b/.test(code.text(statement))) return;
    forEachExpression(expressionsOf(statement), (node) => {
      const name = code.constant(node);
      if (name) entries.push({ start: node.start, end: node.end, name });
    });
  });
  return entries;
}
