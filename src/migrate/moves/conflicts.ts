import { refusal } from "../../errors.js";
import { leafName, lineage, parentName, topName } from "../../python/names.js";
import { ancestryOf, locationOf, type Module, sourceFileOf } from "../../resolve/module.js";
import { moduleFileOf, toModuleName } from "../../scan/module-files.js";
import { baseName, joinPath, parentPath } from "../../scan/paths.js";
import { holdsModules } from "../../scan/roots.js";
import { kindOf } from "../../scan/tree.js";
import type { Note } from "../note.js";
import type { ModuleMap } from "./module-map.js";
import type { Rule } from "./move-rule.js";
import { homeOf, type PathMove, type Relocation } from "./relocation.js";

/** Names that some file systems take for the same. */
function folded(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** Refuses rules that contradict each other or the interpreter, before any path is worked out. */
export function checkRules(rules: readonly Rule[], precedence: (name: string) => string | undefined): void {
  const byDestination = new Map<string, Rule>();
  for (const rule of rules) {
    const place = `${rule.root ?? ""}/${folded(rule.to)}`;
    const rival = byDestination.get(place);
    if (rival?.to === rule.to) throw refusal(`${rival.from} and ${rule.from} cannot both become ${rule.to}`);
    if (rival)
      throw refusal(`${rival.to} and ${rule.to} differ only in case, and would be one file on macOS and Windows`);
    byDestination.set(place, rule);
    const kind = precedence(topName(rule.to));
    if (kind) {
      const message = `${rule.to} could never be imported: ${topName(rule.to)} is a ${kind} module, which no file can override`;
      throw refusal(message, "Choose another name.");
    }
  }
}

/** Refuses destinations that are taken. What merely clashes is returned as notes. */
export function checkDestinations(map: ModuleMap): Note[] {
  const { relocation } = map;
  checkFileCollisions(map, relocation);
  const neighbours = new Neighbours(map);
  const notes: Note[] = [];
  const checked = new Set<string>();
  for (const move of relocation.pathMoves.values()) {
    neighbours.check(move);
    for (const name of lineage(move.rule.to)) {
      if (!checked.has(name)) notes.push(...checkName(map, move.rule, name));
      checked.add(name);
    }
  }
  for (const rule of relocation.rules) checkReachable(map, rule);
  return notes;
}

function checkFileCollisions({ before }: ModuleMap, relocation: Relocation): void {
  const arrivals = new Map<string, string>();
  for (const [from, to] of relocation.files) {
    const rival = arrivals.get(to);
    if (rival !== undefined) throw refusal(`${rival} and ${from} cannot both become ${to}`);
    arrivals.set(to, from);
    const stays = before.project.tree.list(parentPath(to))?.entries.has(baseName(to)) && !relocation.moveOf(to);
    if (stays && !relocation.staleBytecode.has(to) && !relocation.replacedInits.has(to))
      throw taken(relocation.moveOf(from)?.rule as Rule, to);
  }
}

function taken(rule: Rule, path: string): Error {
  return refusal(
    `${rule.from} cannot become ${rule.to}: ${path} already exists`,
    "Choose another name, or move that too.",
  );
}

/** What else in a destination folder would answer to the same module name. */
class Neighbours {
  private readonly folders = new Map<string, Map<string, string[]>>();

  constructor(private readonly map: ModuleMap) {}

  check({ rule, to, packageFolders }: PathMove): void {
    const { planned, relocation, before } = this.map;
    for (const folder of packageFolders) {
      const rival = this.rivalsOf(folder).find((path) => path !== folder || !planned.list(path));
      if (rival === undefined) continue;
      const clash = folded(rival) === folded(folder) ? "clash with" : "hide the module";
      const message = `${rule.from} cannot become ${rule.to}: the package ${folder}/ would ${clash} ${planned.origins.get(rival) ?? rival}`;
      const convert = `Choose another name, or make that module the package: --move ${rival}=${folder}/__init__.py`;
      throw refusal(message, rival === `${folder}.py` ? convert : "Choose another name, or move that too.");
    }
    for (const path of this.rivalsOf(to)) {
      const old = planned.origins.get(path);
      if (old !== undefined && relocation.moveOf(old)?.rule === rule) continue;
      const isFolder = old === undefined && planned.list(path) !== undefined;
      const isOwnFolder = path === to && (!before.project.tree.list(path) || relocation.moveOf(path));
      const isDataBesideModule = (rule.becomes ?? rule.module.kind) === "module" && !holdsModules(planned, path);
      if (isFolder && (isOwnFolder || isDataBesideModule)) continue;
      const isLeftOver = isFolder && (rule.becomes === "module" || rule.module.parent?.name === rule.to);
      if (!isLeftOver) throw taken(rule, old ?? path);
      throw refusal(
        `${rule.from} cannot become ${to}: ${path}/ holds other modules`,
        rule.becomes ? "Move those too." : `To make it the package's own code, move it to ${path}/__init__.py.`,
      );
    }
  }

  /** `Tool.py` and `tool/` are two things on every disk, and what stands side by side today is no new clash. */
  private rivalsOf(path: string): string[] {
    const stemOf = (each: string) => toModuleName(baseName(each).split(".")[0] as string);
    const exists = (each: string) => kindOf(this.map.before.project.tree, each) !== undefined;
    return this.namedLike(path).filter(
      (other) => stemOf(other) === stemOf(path) || (folded(other) === folded(path) && !(exists(path) && exists(other))),
    );
  }

  private namedLike(path: string): string[] {
    const folder = parentPath(path);
    let byStem = this.folders.get(folder);
    if (!byStem) {
      byStem = new Map();
      for (const [name, kind] of this.map.planned.list(folder)?.entries ?? []) {
        const stem = folded((kind === "file" && moduleFileOf(name)?.stem) || name);
        byStem.set(stem, [...(byStem.get(stem) ?? []), joinPath(folder, name)]);
      }
      this.folders.set(folder, byStem);
    }
    return byStem.get(folded(baseName(path).split(".")[0] as string)) ?? [];
  }
}

/** Importing a submodule binds its name in the package, so the package must not use that name for something else. */
function checkName(map: ModuleMap, rule: Rule, name: string): Note[] {
  const { before } = map;
  const leaf = leafName(name);
  if (name === leaf) {
    const hidden = before.findModule(name);
    if (!hidden || hidden.origin === "project") return [];
    const owner = hidden.origin === "stdlib" ? "standard" : "installed";
    const message = `the new name ${name} hides the ${owner} module of that name from every library that needs it`;
    return [
      {
        kind: "shadowed-name",
        file: rule.module.file ?? `${homeOf(rule.module)}/`,
        line: 1,
        message,
        advice: "choose another name",
      },
    ];
  }
  const parent = map.moduleNamed(parentName(name));
  const file = parent && sourceFileOf(parent);
  if (!file || !map.isHidden(name) || map.moduleNamed(name)?.name === map.oldNameInside(name)) return [];
  const { source, topLevel } = before.project.sources.get(file);
  const explicit = topLevel.bindings.get(leaf)?.at(-1);
  if (explicit) {
    const place = `${file}:${source.lineOf(explicit.offset)}`;
    throw refusal(
      `${rule.from} cannot become ${rule.to}: ${place} already binds the name ${leaf} in ${parentName(name)}`,
      "Choose another name.",
    );
  }
  const line = source.lineOf(topLevel.bindings.get("*")?.[0]?.offset ?? 0);
  const message = `a star import already gives ${parentName(name)} an attribute ${leaf}, so ${name} means whichever is bound last`;
  return [
    {
      kind: "shadowed-name",
      file,
      line,
      message,
      advice: `reach the new package by "from ${name} import ...", or choose another name`,
    },
  ];
}

function checkReachable(map: ModuleMap, rule: Rule): void {
  const found = map.after.findModule(rule.to);
  if (found && map.isSame(rule.module, found)) return;
  // A script may lie where no root leads, and a test under a name that another member has too.
  const top = map.before.findModule(topName(rule.from));
  const wasShadowed = top?.origin === "project" && homeOf(top) !== homeOf(ancestryOf(rule.module)[0] as Module);
  if (wasShadowed || !map.after.project.roots.includes(rule.root ?? rule.module.base ?? "")) return;
  const winner = lineage(rule.to)
    .map((name) => map.after.findModule(name))
    .findLast((module) => module !== undefined);
  const cause = winner
    ? `${locationOf(winner) ?? `the standard module ${winner.name}`} comes first on the path`
    : "it would not be on the path";
  throw refusal(`${rule.from} cannot become ${rule.to}: ${cause}`, "Choose another name.");
}
