import { refusal } from "../../errors.js";
import type { Edit } from "../../formats/edit.js";
import { nameShimIn } from "../../scan/name-shims.js";
import type { Style } from "../../scan/settings.js";
import { groups } from "../note.js";
import { refuseIfNameShimHasCode } from "../shims/added-code.js";
import { nameShimText } from "../shims/name-shim-text.js";
import type { Exodus } from "./exodus.js";
import { habitOf, importText, wantedModule, withLocal } from "./imports/wanted.js";
import { cutLines, gapAround, missingLineEnd, nextLine } from "./lines.js";
import { type Address, keyOf, ModuleNames } from "./reach.js";
import type { NameMove } from "./redirect/fates.js";
import type { Revision } from "./revision.js";

/** Keeps the old names of `shimmed` working, and points the shims that are in `files` at where their names go now. */
export function leaveShims(
  revision: Revision,
  files: Iterable<string>,
  moves: readonly NameMove[],
  shimmed: readonly Exodus[],
  style: Style | undefined,
): void {
  const names = new ModuleNames(revision.resolver);
  const fates = new Map(moves.map(({ from, to }) => [keyOf(from), to]));
  const edits = [...new Set([...files, ...shimmed.map(({ from }) => from.file)])].map((file) => {
    const facts = revision.resolver.project.sources.get(file);
    const shim = nameShimIn(facts);
    const table = new Map<string, Address>();
    let hasChanged = false;
    for (const { name, newName, home } of shim?.names ?? []) {
      const [item] = home.names as [(typeof home.names)[number]];
      const module = home.from
        ? `${names.fromOf(file, home)}.${item.name}`
        : names.plainOf(file, { statement: home, name: item });
      const fate = fates.get(keyOf({ module, name: newName }));
      const isBack = moves.some(({ to }) => to.name === name && to.module === revision.resolver.importerOf(file).name);
      hasChanged ||= fate !== undefined || isBack;
      if (!isBack) table.set(name, fate ?? { module, name: newName });
    }
    for (const [name, { to, newName }] of shimmed.find(({ from }) => from.file === file)?.departures ?? []) {
      table.set(name, { module: to.module, name: newName });
      hasChanged = true;
    }
    return [file, hasChanged ? writeShim(revision, file, table, style) : []] as const;
  });
  revision.edit(edits);
}

function writeShim(
  revision: Revision,
  file: string,
  table: ReadonlyMap<string, Address>,
  style: Style | undefined,
): Edit[] {
  const { resolver } = revision;
  const outline = revision.outline(file);
  const { source, facts } = outline;
  if ((resolver.standard.version ?? 307) < 307)
    throw refusal(
      "a shim for a definition needs Python 3.7 or later, whose modules may have a __getattr__",
      "Leave out --shims.",
    );
  const shim = nameShimIn(facts);
  if (shim) refuseIfNameShimHasCode(facts, shim);
  const lines = shim && { start: shim.start, end: nextLine(source, shim.end) };
  if (table.size === 0) return lines ? cutLines(source, [lines]) : [];
  const manner = facts.hasMainGuard ? { dots: 0, omits: "" } : habitOf(resolver, [file], style);
  const text = nameShimText({
    homes: groups([...table], ([, { module }]) => module).map((group) => ({
      statement: importText(resolver, file, [withLocal(wantedModule(group[0][1].module, manner), "home")]),
      names: group.map(([name]) => name),
    })),
    renames: [...table].flatMap(([old, { name }]) => (old === name ? [] : [[old, name] as [string, string]])),
    hasFallback: (facts.topLevel.bindings.get("__getattr__") ?? []).some(
      ({ offset, typesOnly }) => offset !== shim?.function.start && !typesOnly,
    ),
  });
  if (lines) return [{ ...lines, text }];
  const main = outline.blocks.at(-1)?.kind === "main" ? outline.blocks.at(-1) : undefined;
  const gap = gapAround(source, main?.start ?? source.bytes.length);
  return [
    { ...gap, text: `${gap.start > 0 ? `${missingLineEnd(source, gap.start)}\n\n` : ""}${text}${main ? "\n\n" : ""}` },
  ];
}
