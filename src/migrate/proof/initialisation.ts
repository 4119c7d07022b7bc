import type { Edit } from "../../formats/edit.js";
import { afterLineEnd, lineEnd, lineStart } from "../../python/bytes.js";
import { lineage, parentName, topName } from "../../python/names.js";
import type { PythonFile } from "../../python/python-file.js";
import { LoadSteps } from "../../resolve/load-steps.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isWithin } from "../../scan/paths.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { type Effect, EffectReader } from "../loading/load-effects.js";
import { LoadOrder } from "../loading/load-order.js";
import { Amendments } from "../moves/amendments.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Rule } from "../moves/move-rule.js";
import { homeOf } from "../moves/relocation.js";
import type { Note } from "../note.js";
import type { Guarantee } from "./guarantee.js";

/** A module that leaves a package whose `__init__` does something that the module may count on. */
interface Reliance {
  rule: Rule;
  /** The module's file, and the package, as they were. */
  file: string;
  outer: Module;
  effect: Effect;
}

/** A module that counted on its old package's `__init__` running first imports that package, or else is listed. */
export const keepInitialisation: Guarantee = (map, start) => {
  let changes = start;
  const notes: Note[] = [];
  const reliances = reliancesOf(map);
  let amendments = new Amendments(map, changes);
  for (const reliance of reliances) {
    if (stillRunsFirst(map, amendments.after, reliance)) continue;
    const repaired = withImport(map, amendments, reliance);
    if (!repaired) notes.push(describe(map, reliance));
    changes = repaired ?? changes;
    amendments = new Amendments(map, changes);
  }
  return { changes, notes, proved: {} };
};

function reliancesOf(map: ModuleMap): Reliance[] {
  const { before, relocation } = map;
  const steps = new LoadSteps(before);
  const reader = new EffectReader(before);
  const setUps = new Map<Module, Effect[]>();
  const setUpOf = (outer: Module) => {
    const order = () => new LoadOrder(steps).load(ancestryOf(outer).slice(0, -1)).fork().load([outer]).finished;
    const effects = setUps.get(outer) ?? order().flatMap((file) => reader.of(file).effects);
    setUps.set(outer, effects);
    return effects;
  };
  return relocation.rules.flatMap((rule): Reliance[] => {
    const file = sourceFileOf(rule.module);
    const kept = lineage(parentName(rule.to)).map((name) => map.moduleNamed(name));
    const lost = ancestryOf(rule.module).filter((outer) => outer !== rule.module && !kept.includes(outer));
    const acting = file?.endsWith(".py") ? lost.filter((outer) => setUpOf(outer).length > 0) : [];
    for (const outer of acting.toReversed()) {
      const home = homeOf(rule.module) as string;
      const members = [...relocation.files.keys()].filter((path) => path.endsWith(".py") && isWithin(path, home));
      const effect = setUpOf(outer).find(
        (each) => !members.includes(each.file) && members.some((member) => reader.mayNotice(member, each)),
      );
      if (effect) return [{ rule, file: file as string, outer, effect }];
    }
    return [];
  });
}

/** It does if the module's own imports lead there, and before any library that the effect may be meant for. */
function stillRunsFirst(map: ModuleMap, after: Resolver, { file, effect }: Reliance): boolean {
  const path = map.relocation.newPath(file);
  const library = after
    .importsOf(path)
    .find(({ target }) => target.status !== "found" || target.module.origin === "site-packages");
  const limit = effect.kind === "process" && library ? library.statement.start : Number.POSITIVE_INFINITY;
  const order = new LoadOrder(new LoadSteps(after)).load(
    ancestryOf(after.moduleAt(path)),
    (step) => step.file === path && step.statement.start >= limit,
  );
  return order.finished.includes(map.relocation.newPath(effect.file));
}

/** Undefined if the import would take a name that the module uses, or would close a cycle. */
function withImport(map: ModuleMap, amendments: Amendments, { file, outer }: Reliance): ChangeSet | undefined {
  const { after } = amendments;
  const path = map.relocation.newPath(file);
  const name = map.newName(outer);
  const facts = after.project.sources.get(path);
  const isTaken = facts
    .bindingsOf(topName(name))
    .some((each) => each.kind !== "import" || (each.name.name !== "*" && (each.statement.from || each.name.alias)));
  const loadsIt = new LoadOrder(new LoadSteps(after)).load(ancestryOf(after.findModule(name) ?? outer)).finished;
  if (isTaken || !after.findModule(name) || loadsIt.includes(path)) return undefined;
  amendments.edit(path, importFirst(facts, name));
  return amendments.amended();
}

/** After the docstring and the `__future__` imports. */
function importFirst({ source, outline }: PythonFile, name: string): Edit {
  const { bytes } = source;
  const head = outline.filter((statement, index) =>
    statement.kind === "import"
      ? statement.statement.from?.module === "__future__"
      : index === 0 && statement.kind === "expression" && statement.values[0]?.kind === "string",
  );
  const next = outline[head.length];
  const last = head.at(-1);
  const comments = /^(?:#.*(?:\r\n?|\n))*/.exec(bytes.toString("latin1"))?.[0].length ?? 0;
  const isAmongImports = next?.kind === "import" && source.before(next.start) === "";
  const offset = isAmongImports
    ? lineStart(bytes, next.start)
    : last
      ? afterLineEnd(bytes, lineEnd(bytes, last.end))
      : comments;
  const newline = source.newlineAt(offset);
  const line = `import ${name}  # noqa: F401 (its set-up must run first)${newline}`;
  const lead = source.before(offset) !== "" || (last && !isAmongImports) ? newline : "";
  const gap = next && !isAmongImports && source.after(offset) !== "" ? newline : "";
  return { start: offset, end: offset, text: lead + line + gap };
}

function describe(map: ModuleMap, { rule, file, outer, effect }: Reliance): Note {
  return {
    kind: "initialisation",
    file,
    line: 1,
    message: `${rule.to} no longer runs after ${outer.file}, and may count on what ${effect.file}:${effect.line} does to ${effect.target}`,
    advice: `if it does, move that set-up to a module of its own, which both import, or import ${map.newName(outer)} before it`,
  };
}
