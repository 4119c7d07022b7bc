import { leafName } from "../../../python/names.js";
import { forEachStatement } from "../../../python/parser/walk.js";
import type { Code } from "../../../references/values/code.js";
import { sourceFileOf } from "../../../resolve/module.js";
import { memberOf } from "../../../scan/workspace.js";
import { homeOf } from "../../moves/move-rule.js";
import { linesAfter } from "../added-lines.js";
import { type Assignment, assignmentIn, isSample, quoted, type Repairs } from "../repairs.js";
import type { DjangoApps } from "./apps.js";

const SETTING = "MIGRATION_MODULES";

/** Django seeks an app's migrations in its package `migrations`, unless the settings name another. */
export function keepMigrations(repairs: Repairs, apps: DjangoApps): void {
  const { map } = repairs;
  const packages = new Map<string, { name: string; file: string }>();
  for (const { module, from, to } of map.relocation.rules) {
    const { parent } = module;
    const file = sourceFileOf(module) ?? `${homeOf(module)}/`;
    if (!parent || !map.leavesParent(module)) continue;
    const app = leafName(from) === "migrations" ? apps.at(parent) : undefined;
    if (app) packages.set(app.label, { name: to, file });
    const isMigration = leafName(parent.name) === "migrations" && parent.parent && apps.at(parent.parent);
    if (!isMigration || /^[_~]/.test(leafName(from))) continue;
    const message = `databases record this migration as ${leafName(from)}, and Django finds it only beside the others`;
    repairs.note({ kind: "stored-name", file, line: 1, message, advice: "leave it where it is" });
  }
  const [first] = packages.values();
  if (!first) return;
  const entries = [...packages].map(([label, { name }]): Entry => [label, name]);
  const files = settingsFiles(repairs, first.file);
  const isAdded = files.every((path) => addEntries(repairs, repairs.afterwards.codeOf(path), entries));
  if (isAdded && !files.every(isSample)) return;
  for (const [label, { name, file }] of packages) {
    const message = `Django will not find the migrations of ${label} in ${name}`;
    repairs.note({ kind: "convention", file, line: 1, message, advice: `set ${SETTING} = {"${label}": "${name}"}` });
  }
}

type Entry = [label: string, name: string];

/** The paths afterwards of the files that assign the setting or the list of apps. */
function settingsFiles({ before, map }: Repairs, near: string): string[] {
  const { members } = map.before.project;
  const files = [...new Set([...before.filesWith(SETTING), ...before.filesWith("INSTALLED_APPS")])].filter((file) =>
    [SETTING, "INSTALLED_APPS"].some((name) => settingIn(before.codeOf(file), name)),
  );
  const own = files.filter((file) => memberOf(members, file) === memberOf(members, near));
  return (own.length > 0 ? own : files).map((file) => map.relocation.newPath(file));
}

/** A statement that gives the setting a value afresh, rather than adding to one that it imported. */
function settingIn(code: Code, name: string): Assignment | undefined {
  let found: Assignment | undefined;
  forEachStatement(code.syntax, (statement, owner) => {
    const assignment = owner?.kind === "def" ? undefined : assignmentIn([statement], name);
    if (assignment?.operator === "=" && assignment.value && !code.text(assignment.value).includes(name))
      found ??= assignment;
  });
  return found;
}

/** False if the setting is computed. */
function addEntries(repairs: Repairs, code: Code, entries: readonly Entry[]): boolean {
  const path = code.importer.file as string;
  const text = (some: readonly Entry[]) =>
    some.map(([label, name]) => `${quoted(code, label)}: ${quoted(code, name)}`).join(", ");
  const value = settingIn(code, SETTING)?.value;
  if (!value) {
    const apps = settingIn(code, "INSTALLED_APPS") as Assignment;
    repairs.edit(path, linesAfter(code.source, apps, ["", `${SETTING} = {${text(entries)}}`]));
    return true;
  }
  // Tests commonly turn all migrations off with an object of their own.
  if (value.kind !== "dict") return /disable|no_?migr/i.test(code.text(value));
  const missing = entries.filter(([label]) => !value.entries.some(({ key }) => code.constant(key) === label));
  const start = value.entries[0]?.key?.start ?? value.start + 1;
  const indent = code.source.before(start);
  const separator =
    value.entries.length === 0 ? "" : indent.trim() ? ", " : `,${code.source.newlineAt(start)}${indent}`;
  if (missing.length > 0) repairs.edit(path, { start, end: start, text: text(missing) + separator });
  return true;
}
