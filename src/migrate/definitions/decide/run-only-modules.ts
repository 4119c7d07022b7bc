import { refusal } from "../../../errors.js";
import { reachableFrom } from "../../../graph/traversal.js";
import { isGlobal, type Outline, type TimedUse } from "../../../python/outline/outline.js";
import { hasInit } from "../../../scan/module-files.js";
import { parentPath } from "../../../scan/paths.js";
import type { Note } from "../../note.js";
import type { ModuleNames } from "../addresses.js";
import { actedOn } from "../effects.js";
import { definitionsByName, type Exodus, leavingBlocks } from "../exodus.js";
import type { Importers } from "../importers.js";

/* A file that runs as `__main__` is loaded a second time when something imports it by its name. */

/** Whether a file is run, and never imported. */
export function isOnlyRun(importers: Importers, outline: Outline, { from }: Exodus): boolean {
  const isRun =
    outline.facts.hasMainGuard || outline.facts.hasShebang || (!from.module.includes(".") && actsAtLoad(outline));
  return isRun && importers.of(from.module).length === 0;
}

function actsAtLoad(outline: Outline): boolean {
  const isFunction = (name: string) =>
    !outline.variable(name) || outline.sitesOf(name).some(({ statement }) => statement.kind === "def");
  return outline.blocks.some((block) => actedOn(block).some(isFunction));
}

/** Refuses to load a script twice where that would show. For a module that is also run, it is a note. */
export function checkScript(names: ModuleNames, importers: Importers, outline: Outline, exodus: Exodus): Note[] {
  const { from, departures } = exodus;
  const onlyRun = isOnlyRun(importers, outline, exodus);
  const leaving = leavingBlocks(outline, exodus);
  const isUsed = [...departures.keys()].some((name) =>
    outline.globalUsesOf(name).some(({ block }) => !leaving.has(block)),
  );
  if (!(onlyRun || outline.facts.hasMainGuard) || !isUsed || leaving.size === 0) return [];
  const note = (offset: number, message: string, advice: string): Note[] => [
    { kind: "script", file: from.file, line: outline.source.lineOf(offset), message, advice },
  ];
  const need = needOfSecondLoad(outline, exodus);
  const home = need && leaving.get(need.block);
  if (need && home) {
    const { name, start } = need.head;
    const cause = `${home.module} would import ${name} from ${from.file}, and so load it a second time when it runs as a script`;
    const way = `--move ${from.module}:${name}=${home.module}`;
    if (onlyRun) throw refusal(`${from.file}:${outline.source.lineOf(start)}: ${cause}`, `Move ${name} too: ${way}`);
    return note(start, cause, `if it is run that way, move ${name} too: ${way}`);
  }
  const { resolver } = names;
  const stoodAlone = resolver
    .importsOf(from.file)
    .every(
      ({ statement, target }) =>
        statement.context.inTry || target.status !== "found" || target.module.origin !== "project",
    );
  if (!stoodAlone || !hasInit(resolver.project.tree, parentPath(from.file))) return [];
  const guard = outline.blocks.find(({ kind }) => kind === "main");
  return note(
    guard?.statements[0].start ?? 0,
    "this script now imports from its own package",
    "to run it by its path, that package must be installed",
  );
}

/** A use, by the code that leaves, of something of which a second copy would not do. */
function needOfSecondLoad(outline: Outline, exodus: Exodus): TimedUse | undefined {
  const defined = definitionsByName(outline);
  const stays = ({ head, when, ...use }: TimedUse) =>
    when !== "type" &&
    when !== "doctest" &&
    isGlobal(use) &&
    defined.has(head.name) &&
    !exodus.departures.has(head.name);
  const next = (name: string) =>
    (defined.get(name)?.blocks ?? []).flatMap((block) =>
      outline
        .usesIn(block)
        .filter(stays)
        .map(({ head }) => head.name),
    );
  const isPlain = (name: string) =>
    outline.sitesOf(name).every(({ statement, owner }) => {
      const value = statement.kind === "assign" ? statement.value?.kind : undefined;
      return !owner && (statement.kind === "def" || value === "number" || value === "string" || value === "tuple");
    });
  return [...leavingBlocks(outline, exodus).keys()]
    .flatMap((block) => outline.usesIn(block).filter(stays))
    .find(({ head }) => actsAtLoad(outline) || ![...reachableFrom([head.name], next)].every(isPlain));
}
