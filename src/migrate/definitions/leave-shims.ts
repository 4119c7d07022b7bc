import { refusal } from "../../errors.js";
import type { Edit } from "../../formats/edit.js";
import type { ImportedName } from "../../python/lexer/import-statement.js";
import { nameShimIn } from "../../scan/name-shims.js";
import type { Style } from "../../scan/settings.js";
import { groups } from "../note.js";
import { refuseIfNameShimHasCode } from "../shims/added-code.js";
import { nameShimText } from "../shims/name-shim-text.js";
import { type Address, keyOf, ModuleNames } from "./addresses.js";
import type { Decided } from "./decide/decide.js";
import { homesOf, movesOf } from "./exodus.js";
import { habitOf, importText, wantedModule, withLocal } from "./imports/wanted.js";
import { cutLines, gapAround, missingLineEnd, nextLine } from "./line-edits.js";

import type { Revision } from "./revision.js";

/** Points the shims of earlier moves at where their names go now, and under `--shims` adds the names that leave. */
export function leaveShims(
  revision: Revision,
  { plans, fates }: Decided,
  isAsked: boolean,
  style: Style | undefined,
): void {
  const { moves } = fates.redirection;
  const files = plans.flatMap(({ exodus }) => [
    ...homesOf(exodus).map(({ file }) => file),
    ...fates.importers.of(exodus.from.module),
  ]);
  const edits = [...new Set(files)].map((file) => {
    const old = shimTable(revision, file);
    const module = revision.resolver.importerOf(file).name;
    const table = new Map([...old].map(([name, address]) => [name, fates.of(address) ?? address]));
    for (const { to } of moves) if (to.module === module) table.delete(to.name);
    const plan = isAsked ? plans.find(({ exodus }) => exodus.from.file === file) : undefined;
    for (const { from, to } of plan ? movesOf(plan.exodus) : []) {
      const isTaken = moves.some((other) => keyOf(other.to) === keyOf(from));
      if (!plan?.helpers.has(from.name) && !isTaken) table.set(from.name, to);
    }
    // A star within the project would set the warnings off.
    const isOffered = plan !== undefined && fates.importers.withStarOf(module).length === 0;
    const listed = isOffered ? [...(revision.before.project.sources.get(file).publicNames?.names.keys() ?? [])] : [];
    const isSame = table.size === old.size && [...table].every(([name, address]) => old.get(name) === address);
    return [file, isSame ? [] : writeShim(revision, file, table, listed, style)] as const;
  });
  revision.edit(edits);
}

function shimTable({ resolver }: Revision, file: string): Map<string, Address> {
  const names = new ModuleNames(resolver);
  return new Map(
    (nameShimIn(resolver.project.sources.get(file))?.names ?? []).map(({ name, newName, home: statement }) => {
      const item = statement.names[0] as ImportedName;
      const module = statement.from
        ? `${names.fromOf(file, statement)}.${item.name}`
        : names.plainOf(file, { statement, name: item });
      return [name, { module, name: newName }];
    }),
  );
}

function writeShim(
  revision: Revision,
  file: string,
  table: ReadonlyMap<string, Address>,
  listed: readonly string[],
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
    listed: [...new Set([...(shim?.listed ?? []), ...listed])].filter((name) => table.has(name)),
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
