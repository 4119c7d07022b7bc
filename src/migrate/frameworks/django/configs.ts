import { leafName, parentName } from "../../../python/names.js";
import type { Statement } from "../../../python/parser/syntax.js";
import type { Class } from "../../../references/values/meanings.js";
import { sourceFileOf } from "../../../resolve/module.js";
import { linesAfter, linesAtEnd, linesInBody } from "../added-lines.js";
import { assignmentIn, quoted, type Repairs } from "../repairs.js";
import type { App, DjangoApps } from "./apps.js";
import { isBefore32 } from "./version.js";

/** What an app's `AppConfig` must say from now on, because its place no longer does. */
interface Additions {
  label?: string;
  models?: string;
  /** Statements for `ready`. A tab is one level of indentation. */
  ready: string[];
}

/** Collects additions to the apps' `AppConfig` classes, and writes a class for an app that has none. */
export class AppConfigs {
  private readonly added = new Map<App, Additions>();

  constructor(
    private readonly repairs: Repairs,
    private readonly apps: DjangoApps,
  ) {}

  /** An app's label is the last part of its name, unless its class says otherwise. */
  keepLabels(): void {
    for (const { module, from, to, becomes } of this.repairs.map.relocation.rules) {
      const app = leafName(from) === leafName(to) || becomes ? undefined : this.apps.at(module);
      if (app && (app.configs.length === 0 || app.configs.some((config) => this.lacksLabel(config))))
        this.to(app).label = app.label;
    }
  }

  /** False where Django might not use the class. */
  importModels(app: App, name: string): boolean {
    if (!this.isSureToBeUsed(app) || app.configs.some((config) => methodIn(config, "import_models"))) return false;
    this.to(app).models = name;
    return true;
  }

  /** Likewise. With `needs`, the import is made only if that app is installed. */
  importWhenReady(app: App, name: string, needs?: string): boolean {
    const isOnOneLine = ({ code }: Class, [first]: Statement[] = []) => first && code.source.before(first.start).trim();
    if (!this.isSureToBeUsed(app) || app.configs.some((each) => isOnOneLine(each, methodIn(each, "ready"))))
      return false;
    const line = `import ${name}  # noqa: F401`;
    this.to(app).ready.push(
      ...(needs ? [`if self.apps.is_installed(${this.literal(app, needs)}):`, `\t${line}`] : [line]),
    );
    return true;
  }

  write(): void {
    for (const [app, additions] of this.added) {
      for (const config of app.configs) this.extend(config, additions);
      const [first] = app.configs;
      const name = first ? fullNameOf(this.repairs, first) : this.create(app, additions);
      if (additions.label && (!first || this.apps.installed.has(app.module.name))) makeDefault(this.repairs, app, name);
    }
  }

  private to(app: App): Additions {
    const additions = this.added.get(app) ?? { ready: [] };
    this.added.set(app, additions);
    return additions;
  }

  private lacksLabel(config: Class): boolean {
    return this.apps.attributeOf(config, "label") === undefined;
  }

  private isSureToBeUsed(app: App): boolean {
    const { installed } = this.apps;
    const isNamed =
      !installed.has(app.module.name) && [...installed].some((entry) => entry.startsWith(`${app.module.name}.`));
    const isFound = !isBefore32(this.repairs.map.before) || namesDefault(this.repairs, app);
    return isFound && (isNamed || isPicked(app));
  }

  private literal({ module }: App, text: string): string {
    const { map, before } = this.repairs;
    const parts = ["apps", "models"].map((leaf) => map.before.finder.findChild(module, leaf));
    const sample = sourceFileOf(parts.find(Boolean) ?? module);
    return sample ? quoted(before.codeOf(sample), text) : `"${text}"`;
  }

  private extend(old: Class, { label, models, ready }: Additions): void {
    const { repairs } = this;
    const path = repairs.map.relocation.newPath(old.code.file);
    const config = repairs.afterwards
      .classesIn(path)
      .find((each) => each.definition.name.name === old.definition.name.name);
    const name = config && assignmentIn(config.definition.body, "name");
    if (!name) return;
    const { source } = config.code;
    if (label && this.lacksLabel(old)) {
      const line = `label = ${quoted(config.code, label)}`;
      const sharesLine = source.before(name.start).trim() !== "";
      repairs.edit(
        path,
        sharesLine ? { start: name.end, end: name.end, text: `; ${line}` } : linesAfter(source, name, [line]),
      );
    }
    const existing = methodIn(config, "ready");
    const methods = methodLines(models, existing ? [] : ready);
    if (methods.length > 0) repairs.edit(path, linesInBody(config, methods));
    if (existing && ready.length > 0)
      repairs.edit(path, linesInBody({ code: config.code, definition: { start: name.start, body: existing } }, ready));
  }

  /** Returns the new class's full name. */
  private create(app: App, { label, models, ready }: Additions): string {
    const { repairs } = this;
    const name = repairs.map.newName(app.module);
    const path = `${repairs.map.relocation.newPath(app.module.portions[0] as string)}/apps.py`;
    const className = `${leafName(name).replace(/(?:^|_)+(.)/g, (_, letter: string) => letter.toUpperCase())}Config`;
    const body = [
      `name = ${this.literal(app, name)}`,
      ...(label ? [`label = ${this.literal(app, label)}`] : []),
      ...methodLines(models, ready),
    ].map((line) => line && `\t${line}`.replaceAll("\t", "    "));
    const lines = ["from django.apps import AppConfig", "", "", `class ${className}(AppConfig):`, ...body];
    const existing = repairs.after.findModuleNear(`${name}.apps`, path)?.file;
    if (existing) repairs.edit(existing, linesAtEnd(repairs.afterwards.codeOf(existing).source, ["", "", ...lines]));
    else repairs.create(path, `${lines.join("\n")}\n`);
    return `${name}.apps.${className}`;
  }
}

export function fullNameOf({ map }: Repairs, { code, definition }: Class): string {
  return `${map.newName(map.before.moduleAt(code.file))}.${definition.name.name}`;
}

function methodIn({ definition }: Class, name: string): Statement[] | undefined {
  const method = definition.body.findLast((each) => each.kind === "def" && each.name.name === name);
  return method?.kind === "def" ? method.body : undefined;
}

/** Without a `models_module`, Django makes no permissions or content types for an app. */
function methodLines(models: string | undefined, ready: readonly string[]): string[] {
  const method = (name: string, lines: readonly string[]) =>
    lines.length === 0
      ? []
      : ["", `def ${name}(self):`, `\tsuper().${name}()`, ...lines.map((line) => line && `\t${line}`)];
  const from = models?.includes(".") ? `from ${parentName(models)} ` : "";
  const lines = models ? [`${from}import ${leafName(models)}`, "", `self.models_module = ${leafName(models)}`] : [];
  return [...method("import_models", lines), ...method("ready", ready)];
}

/** Where the settings name only the package, Django picks its one `AppConfig` by itself, but not before 3.2. */
function makeDefault(repairs: Repairs, app: App, config: string): void {
  const { module, configs, label } = app;
  const { file } = module;
  if (namesDefault(repairs, app)) return;
  if (file && isBefore32(repairs.map.before)) {
    const path = repairs.map.relocation.newPath(file);
    const code = repairs.afterwards.codeOf(path);
    repairs.edit(path, linesAtEnd(code.source, ["", `default_app_config = ${quoted(code, config)}`]));
  } else if (!isPicked(app)) {
    repairs.note({
      kind: "stored-name",
      file: configs[0]?.code.file as string,
      line: 1,
      message: `Django picks no AppConfig for ${module.name} by itself, so the app's label is no longer ${label}`,
      advice: `write "${config}" in INSTALLED_APPS`,
    });
  }
}

function namesDefault({ before }: Repairs, { module: { file } }: App): boolean {
  return file !== undefined && before.bytesOf(file).includes("default_app_config");
}

function isPicked({ configs }: App): boolean {
  const isDefault = ({ code, definition }: Class) => {
    const choice = assignmentIn(definition.body, "default")?.value;
    return /\/apps(?:\.py$|\/)/.test(code.file) && (choice ? code.text(choice) === "True" : configs.length === 1);
  };
  return configs.length === 0 || configs.some(isDefault);
}
