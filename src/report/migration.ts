import { countFiles } from "../api/migration-data.js";
import type { Migration, Proved } from "../migrate/migration.js";
import {
  byCause,
  groups,
  isExtension,
  isMention,
  NOTE_KINDS,
  type Note,
  type NotePlace,
  type NoteWithPlaces,
} from "../migrate/note.js";
import type { ChangeSet } from "../transaction/change-set.js";
import { renderReadableDiff } from "./diff.js";
import { type Colours, plural, printable, widest } from "./style.js";

export interface MigrationView {
  colours: Colours;
  isWritten: boolean;
  /** The user is about to be asked, so the report does not say how to write. */
  isAsking?: boolean;
  isVerbose: boolean;
  undoCommand: string;
}

/** Beyond this, moves are folded by destination so that the summary stays on one screen. */
const MOVES_LISTED = 25;
const NAMES_PER_PACKAGE = 8;
/** So that one note with hundreds of places does not bury the others. */
const PLACES_LISTED = 20;

const PROVED: Record<keyof Proved, [one: string, many: string, claim: string]> = {
  definitions: ["use of a name reaches", "uses of names reach", "the same definition"],
  names: ["name in a string or setting reaches", "names in strings and settings reach", "the same thing"],
  paths: ["path reaches", "paths reach", "the same file"],
  patterns: ["pattern selects", "patterns select", "the same modules and files"],
  shipped: ["file ships", "files ship", "as before"],
  ignored: ["file is", "files are", "seen or ignored by git as before"],
};

/** The summary, the moves, the diff unless it is written already, what needs a look, and what to do next. */
export function renderMigration(migration: Migration, view: MigrationView): string {
  const { colours, isWritten } = view;
  const causes = byCause(migration.notes);
  const isEmpty = migration.changes.files.length === 0;
  const next = isEmpty
    ? "Nothing needs to change."
    : isWritten
      ? `Written. To go back: ${printable(view.undoCommand)}`
      : "Nothing was changed. To apply this, add --write.";
  const sections = [
    isEmpty ? [] : summaryOf(migration, causes, colours),
    migration.followed?.since === undefined ? [] : [foundSince(migration, migration.followed.since, colours)],
    isEmpty && !migration.followed?.since ? [] : [...movesOf(migration, colours), ...definitionsOf(migration, colours)],
    isEmpty ? [] : unreadOf(migration, colours),
    isWritten ? [] : diffOf(migration.changes, colours),
    extensionsOf(migration.notes.filter(isExtension), colours),
    notesOf(causes, view),
    mentionsOf(migration.notes.filter(isMention), view),
    view.isAsking ? [] : [colours.bold(next)],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? [...lines, ""] : [])).join("\n");
}

function summaryOf(
  { moves, definitions, changes, counts, proved, followed }: Migration,
  causes: readonly NoteWithPlaces[],
  colours: Colours,
): string[] {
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
  const places = causes.reduce((total, { places }) => total + places.length, 0);
  const notes = `${plural(causes.length, "note")}${places > causes.length ? ` at ${places} places` : ""}, listed below`;
  const rows = [
    [followed ? "Followed" : "Moves", String(moves.length + definitions.length)],
    ["Files", files || "none change"],
    ["Rewritten", references || "nothing"],
    ["Proved", `${plural(counts.provedImports, "import reaches", "imports reach")} the same module as before`],
    ...Object.entries(PROVED).flatMap(([kind, [one, many, claim]]) => {
      const count = proved[kind as keyof Proved];
      return count ? [["", `${plural(count, one, many)} ${claim}`]] : [];
    }),
    ["Needs a look", causes.length > 0 ? colours.yellow(notes) : "nothing"],
  ];
  return rows.map(([label, value]) => `${colours.bold((label as string).padEnd(13))} ${value}`);
}

function foundSince({ moves, definitions }: Migration, since: string, colours: Colours): string {
  const count = moves.length + definitions.length;
  return colours.bold(
    count > 0 ? `Moved since ${printable(since)}:` : `No module has moved since ${printable(since)}.`,
  );
}

function unreadOf({ followed }: Migration, colours: Colours): string[] {
  const { unread = [] } = followed ?? {};
  const heading =
    "Not proved: these could not be read, in the project or its environment, and were taken at the rule's word";
  return unread.length > 0 ? [colours.yellow(heading), ...unread.map((name) => `  ${printable(name)}`)] : [];
}

function arrows(pairs: readonly { from: string; to: string }[], colours: Colours): string[] {
  const width = widest(pairs.map(({ from }) => printable(from)));
  return pairs.map(({ from, to }) => `  ${printable(from).padEnd(width)} ${colours.dim("->")} ${printable(to)}`);
}

function definitionsOf({ definitions }: Migration, colours: Colours): string[] {
  return definitions.length <= MOVES_LISTED ? arrows(definitions, colours) : folded(definitions, ":", colours);
}

function movesOf({ moves }: Migration, colours: Colours): string[] {
  if (moves.length <= MOVES_LISTED) {
    const paths = moves.map(({ from, to, fromPath, toPath, isPackage }) => {
      const end = isPackage ? "/" : "";
      // A library's modules have no path in the project.
      return fromPath && toPath ? { from: fromPath + end, to: toPath + end } : { from, to };
    });
    return arrows(paths, colours);
  }
  return folded(moves, ".", colours);
}

function folded(moves: readonly { from: string; to: string }[], separator: string, colours: Colours): string[] {
  const packages = new Map<string, string[]>();
  for (const { from, to } of moves) {
    const parent = to.slice(0, Math.max(0, to.lastIndexOf(separator))) || "(top level)";
    const leaf = to.slice(to.lastIndexOf(separator) + 1);
    packages.set(parent, packages.get(parent) ?? []);
    packages.get(parent)?.push((separator + from).endsWith(separator + leaf) ? from : `${from} as ${leaf}`);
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
    ...hunks.flatMap(({ header, lines }) => [colours.cyan(header), ...paragraphs(lines, paint)]),
  ]);
}

/** The painted lines, joined by the thousand: as strings of their own, millions take three times the memory. */
function paragraphs(lines: Iterable<string>, paint: (line: string) => string): string[] {
  const joined: string[] = [];
  const pending: string[] = [];
  for (const line of lines) if (pending.push(paint(line)) === 1000) joined.push(pending.splice(0).join("\n"));
  return pending.length > 0 ? [...joined, pending.join("\n")] : joined;
}

function notesOf(causes: readonly NoteWithPlaces[], { colours, isVerbose }: MigrationView): string[] {
  if (causes.length === 0) return [];
  return [
    colours.bold.yellow("Needs a look") + colours.dim(" (files and lines as they were before the migration)"),
    ...groups(causes, ({ kind }) => kind).flatMap((group) => [
      "",
      colours.bold(`${NOTE_KINDS[group[0].kind]} (${group.length})`),
      ...group.flatMap(({ places }) => {
        const shown = isVerbose || places.length <= PLACES_LISTED + 1 ? places : places.slice(0, PLACES_LISTED);
        const rest = `  and ${places.length - shown.length} more places like these, which --verbose lists`;
        return [...placesOf(shown, colours), ...(shown === places ? [] : [colours.dim(rest)])];
      }),
    ]),
  ];
}

function placesOf(places: readonly NotePlace[], colours: Colours): string[] {
  return groups(places, ({ advice }) => advice).flatMap((group) => [
    ...group.map(({ file, line, message }) => `  ${colours.cyan(`${printable(file)}:${line}`)}  ${printable(message)}`),
    `    ${colours.dim(`-> ${printable(group[0].advice)}`)}`,
  ]);
}

function extensionsOf(notes: readonly Note[], colours: Colours): string[] {
  const lines = notes.map(
    ({ file, line, message }) => `  ${colours.cyan(`${printable(file)}:${line}`)}  ${printable(message)}`,
  );
  return lines.length > 0 ? [colours.bold(NOTE_KINDS.extended), ...lines] : [];
}

function mentionsOf(mentions: readonly Note[], { colours, isVerbose }: MigrationView): string[] {
  if (mentions.length === 0) return [];
  if (isVerbose) return [colours.bold(`${NOTE_KINDS.mention} (${mentions.length})`), ...placesOf(mentions, colours)];
  const files = plural(new Set(mentions.map(({ file }) => file)).size, "file");
  return [`${plural(mentions.length, "mention")} in prose, in ${files}, left as written. --verbose lists them.`];
}
