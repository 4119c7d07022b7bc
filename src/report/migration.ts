import type { Migration } from "../migrate/migrate.js";
import { NOTE_KINDS, type Note, type NoteKind } from "../migrate/note.js";
import { isSourcePath } from "../scan/module-files.js";
import type { ChangeSet } from "../transaction/change-set.js";
import { countFiles } from "./migration-data.js";
import { renderReadableDiff } from "./patch.js";
import { type Colours, plural, printable, widest } from "./style.js";

export interface MigrationView {
  colours: Colours;
  isWritten: boolean;
}

/** Beyond this, moves are folded by destination so that the summary stays on one screen. */
const MOVES_LISTED = 25;
const NAMES_PER_PACKAGE = 8;

/** The summary, the moves, the diff unless it is written already, what needs a look, and what to do next. */
export function renderMigration(migration: Migration, { colours, isWritten }: MigrationView): string {
  const next = isWritten
    ? "Written. To go back: pkgtree migrate --undo"
    : "Nothing was changed. To apply this, add --write.";
  const sections = [
    summaryOf(migration, colours),
    movesOf(migration, colours),
    isWritten ? [] : diffOf(migration.changes, colours),
    notesOf(migration.notes, colours),
    [colours.bold(next)],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function summaryOf({ moves, changes, counts, notes }: Migration, colours: Colours): string[] {
  const { movedFiles, rewrittenFiles, createdFiles } = countFiles(changes);
  const list = (parts: [number, string][]) =>
    parts
      .filter(([count]) => count > 0)
      .map(([, text]) => text)
      .join(", ");
  const files = list([
    [movedFiles, `${movedFiles} moved`],
    [rewrittenFiles, `${rewrittenFiles} rewritten`],
    [createdFiles, `${createdFiles} created`],
  ]);
  const references = list([
    [counts.imports, plural(counts.imports, "import statement")],
    [counts.uses, plural(counts.uses, "dotted use")],
    [counts.strings, plural(counts.strings, "string")],
    [counts.otherReferences, `${counts.otherReferences} in other files`],
  ]);
  const rows = [
    ["Moves", String(moves.length)],
    ["Files", files || "none change"],
    ["Rewritten", references || "nothing"],
    ["Proved", `${plural(counts.provedImports, "import reaches", "imports reach")} the same module as before`],
    ["Needs a look", notes.length > 0 ? colours.yellow(`${plural(notes.length, "place")}, listed below`) : "nothing"],
  ];
  return rows.map(([label, value]) => `${colours.bold((label as string).padEnd(13))} ${value}`);
}

function movesOf({ moves }: Migration, colours: Colours): string[] {
  const arrow = colours.dim("->");
  if (moves.length <= MOVES_LISTED) {
    const paths = moves.map(({ fromPath, toPath, isPackage }) =>
      [fromPath, toPath].map((path) => printable(path) + (isPackage ? "/" : "")),
    );
    const width = widest(paths.map(([from]) => from as string));
    return paths.map(([from, to]) => `  ${from?.padEnd(width)} ${arrow} ${to}`);
  }
  const packages = new Map<string, string[]>();
  for (const { from, to } of moves) {
    const parent = to.slice(0, Math.max(0, to.lastIndexOf("."))) || "(top level)";
    const leaf = to.slice(to.lastIndexOf(".") + 1);
    packages.set(parent, packages.get(parent) ?? []);
    packages.get(parent)?.push(`.${from}`.endsWith(`.${leaf}`) ? from : `${from} as ${leaf}`);
  }
  const width = widest(packages.keys());
  return [...packages].sort().map(([name, members]) => {
    const more = members.length > NAMES_PER_PACKAGE ? ` and ${members.length - NAMES_PER_PACKAGE} more` : "";
    return `  ${printable(name).padEnd(width)} ${colours.dim("<-")} ${printable(members.slice(0, NAMES_PER_PACKAGE).join(", "))}${more}`;
  });
}

function diffOf(changes: ChangeSet, colours: Colours): string[] {
  const created = new Set(changes.files.filter(({ kind }) => kind === "create").map(({ path }) => path));
  const paint = (line: string) =>
    (line[0] === "+" ? colours.green : line[0] === "-" ? colours.red : String)(printable(line));
  return renderReadableDiff(changes).flatMap(({ path, to, hunks }) => [
    colours.bold(`--- ${created.has(path) && path === to ? "/dev/null" : `a/${printable(path)}`}`),
    colours.bold(`+++ b/${printable(to)}`),
    ...hunks.flatMap(({ header, lines }) => [colours.cyan(header), ...lines.map(paint)]),
  ]);
}

function notesOf(notes: readonly Note[], colours: Colours): string[] {
  const lines =
    notes.length > 0
      ? [colours.bold.yellow("Needs a look") + colours.dim(" (files and lines as they were before the migration)")]
      : [];
  for (const kind of Object.keys(NOTE_KINDS) as NoteKind[]) {
    const group = notes.filter((note) => note.kind === kind);
    if (group.length > 0) lines.push("", colours.bold(`${NOTE_KINDS[kind]} (${group.length})`));
    for (const [advice, places] of byAdvice(group)) {
      for (const { file, line, message } of places) {
        lines.push(`  ${colours.cyan(`${printable(file)}:${line}`)}  ${printable(message)}`);
      }
      lines.push(`    ${colours.dim(`-> ${printable(advice)}`)}`);
    }
  }
  return lines;
}

/** Python comes first, so that hundreds of mentions in documents cannot bury the one that runs. */
function byAdvice(notes: readonly Note[]): Map<string, Note[]> {
  const groups = new Map<string, Note[]>();
  for (const note of notes.toSorted((a, b) => Number(isSourcePath(b.file)) - Number(isSourcePath(a.file)))) {
    const places = groups.get(note.advice);
    if (places) places.push(note);
    else groups.set(note.advice, [note]);
  }
  return groups;
}
