import { leafName } from "../../../python/names.js";
import type { Class } from "../../../references/values/meanings.js";
import { sourceFileOf } from "../../../resolve/module.js";
import { parentPath } from "../../../scan/paths.js";
import { optionalText } from "../../../scan/text-file.js";
import { namesIn } from "../../../scan/tree.js";
import { linesAfter, linesAtEnd } from "../added-lines.js";
import { assignmentIn, quoted, type Repairs } from "../repairs.js";
import type { App, DjangoApps } from "./apps.js";

/** An app's label is the last part of its name unless its `AppConfig` says otherwise. From now on it does. */
export function keepLabels(repairs: Repairs, apps: DjangoApps): void {
  for (const { module, from, to, becomes } of repairs.map.relocation.rules) {
    const app = leafName(from) === leafName(to) || becomes ? undefined : apps.at(module);
    const unlabelled = app?.configs.filter((config) => apps.attributeOf(config, "label") === undefined) ?? [];
    if (!app || (app.configs.length > 0 && unlabelled.length === 0)) continue;
    for (const config of unlabelled) addLabel(repairs, config, app.label);
    const [only] = app.configs;
    const config = only
      ? `${repairs.map.newName(repairs.map.before.moduleAt(only.code.file))}.${only.definition.name.name}`
      : addConfig(repairs, app, to);
    if (apps.installed.has(from) || !only) makeDefault(repairs, app, config);
  }
}

function addLabel(repairs: Repairs, { code, definition }: Class, label: string): void {
  const path = repairs.map.relocation.newPath(code.file);
  const config = repairs.afterwards.classesIn(path).find((each) => each.definition.name.name === definition.name.name);
  const name = config && assignmentIn(config.definition.body, "name");
  if (!name) return;
  const { source } = config.code;
  const line = `label = ${quoted(config.code, label)}`;
  const sharesLine = source.before(name.start).trim() !== "";
  repairs.edit(
    path,
    sharesLine ? { start: name.end, end: name.end, text: `; ${line}` } : linesAfter(source, name, [line]),
  );
}

/** Returns the new class's full name. */
function addConfig(repairs: Repairs, { module, label }: App, name: string): string {
  const path = `${repairs.map.relocation.newPath(module.portions[0] as string)}/apps.py`;
  const className = `${leafName(name).replace(/(?:^|_)+(.)/g, (_, letter: string) => letter.toUpperCase())}Config`;
  const sample = sourceFileOf(repairs.map.before.finder.findChild(module, "models") ?? module);
  const literal = (text: string) => (sample ? quoted(repairs.before.codeOf(sample), text) : `"${text}"`);
  const lines = [
    "from django.apps import AppConfig",
    "",
    "",
    `class ${className}(AppConfig):`,
    `    name = ${literal(name)}`,
    `    label = ${literal(label)}`,
  ];
  const existing = repairs.after.findModuleNear(`${name}.apps`, path)?.file;
  if (existing) repairs.edit(existing, linesAtEnd(repairs.afterwards.codeOf(existing).source, ["", "", ...lines]));
  else repairs.create(path, `${lines.join("\n")}\n`);
  return `${name}.apps.${className}`;
}

/** Where the settings name only the package, Django picks its one `AppConfig` by itself, but not before 3.2. */
function makeDefault(repairs: Repairs, { module, configs, label }: App, config: string): void {
  const { file } = module;
  if (file && repairs.before.bytesOf(file).includes("default_app_config")) return;
  const isPicked = configs.length === 0 || configs.some(isPickedAmong(configs));
  if (file && isBefore32(repairs)) {
    const path = repairs.map.relocation.newPath(file);
    const code = repairs.afterwards.codeOf(path);
    repairs.edit(path, linesAtEnd(code.source, ["", `default_app_config = ${quoted(code, config)}`]));
  } else if (!isPicked) {
    repairs.note({
      kind: "stored-name",
      file: configs[0]?.code.file as string,
      line: 1,
      message: `Django picks no AppConfig for ${module.name} by itself, so the app's label is no longer ${label}`,
      advice: `write "${config}" in INSTALLED_APPS`,
    });
  }
}

function isPickedAmong(configs: readonly Class[]): (config: Class) => boolean {
  return ({ code, definition }) => {
    const choice = assignmentIn(definition.body, "default")?.value;
    return /\/apps(?:\.py$|\/)/.test(code.file) && (choice ? code.text(choice) === "True" : configs.length === 1);
  };
}

const OLD_VERSION = String.raw`(?:[12]\.|[12]\b|3\.[01]\b)`;
const INSTALLED = new RegExp(`^django-${OLD_VERSION}`, "i");
const REQUIRED = new RegExp(String.raw`(?<![\w-])django["'\s=]*(?:[<>=~^]=?\s*${OLD_VERSION}|<\s*3\.2|<\s*3\b)`, "i");

/** By the environment if Django is in it, else by what the project requires. */
function isBefore32({ map: { before } }: Repairs): boolean {
  const { tree, environment } = before.project;
  const installed = environment?.sitePackages
    .flatMap((folder) => namesIn(tree, folder))
    .find((name) => /^django-\d/i.test(name));
  if (installed || before.standard.isPython2) return before.standard.isPython2 || INSTALLED.test(installed ?? "");
  const files = [...namesIn(tree, ""), ...namesIn(tree, "requirements").map((name) => `requirements/${name}`)];
  return files
    .filter(
      (file) => parentPath(file) !== "" || /requirements|^(?:setup\.(?:py|cfg)|pyproject\.toml|Pipfile)$/.test(file),
    )
    .some((file) => REQUIRED.test(optionalText(tree, file) ?? ""));
}
