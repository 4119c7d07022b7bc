import { badInput } from "../errors.js";
import { type Migration, planMigration } from "../migrate/migrate.js";
import { byCause } from "../migrate/note.js";
import { planShimRemoval } from "../migrate/shims/remove-shims.js";
import { renderJson } from "../report/json.js";
import { renderMigration } from "../report/migration.js";
import { changesData, migrationData } from "../report/migration-data.js";
import { renderPatch } from "../report/patch.js";
import { plural, printable } from "../report/style.js";
import { findProjectDir, type Project } from "../scan/project.js";
import type { StringMode, Style } from "../scan/settings.js";
import type { ChangeSet } from "../transaction/change-set.js";
import { refuseIfUnfinished } from "../transaction/status.js";
import { undoLast } from "../transaction/undo.js";
import { writeChanges } from "../transaction/write.js";
import { type CommonFlags, type ExitCode, wholeProjectFor } from "./common.js";
import { outputColours, Progress, print, printError, printPatch, warn } from "./output.js";

export interface MigrateFlags extends CommonFlags {
  move?: string[];
  into?: string;
  layout?: string;
  style?: Style;
  strings?: StringMode;
  shims?: boolean;
  accept?: string[];
  reject?: string[];
  follow?: boolean;
  since?: string;
  preset?: string;
  verbose?: boolean;
  diff?: boolean;
  write?: boolean;
  verify?: string;
  undo?: boolean;
  removeShims?: boolean;
}

const PLANNING_FLAGS = [
  "move",
  "into",
  "layout",
  "style",
  "strings",
  "shims",
  "accept",
  "reject",
  "follow",
  "since",
  "preset",
] as const;

export async function runMigrate(flags: MigrateFlags): Promise<ExitCode> {
  checkFlags(flags);
  const progress = new Progress();
  try {
    const dir = findProjectDir(flags.directory);
    // Undoing reads no settings: a migration may have stopped halfway through them.
    if (flags.undo) await undo(dir, flags, progress);
    else {
      refuseIfUnfinished(dir);
      await (flags.removeShims ? removeShims : migrate)(wholeProjectFor(flags), flags, progress);
    }
    return 0;
  } finally {
    progress.clear();
  }
}

function checkFlags(flags: MigrateFlags): void {
  const alone = flags.undo ? "--undo" : flags.removeShims ? "--remove-shims" : undefined;
  const others = [...PLANNING_FLAGS, ...(flags.undo ? (["removeShims", "diff", "verify"] as const) : [])];
  const extra = alone && others.find((name) => flags[name] !== undefined);
  if (extra) throw badInput(`${alone} cannot be combined with --${extra === "removeShims" ? "remove-shims" : extra}`);
  const source = (["since", "preset"] as const).find((name) => flags[name] !== undefined);
  if (source && !flags.follow) throw badInput(`--${source} names moves that have happened, so it needs --follow`);
  if (flags.diff && flags.json) throw badInput("--diff cannot be combined with --json");
  if (flags.verify !== undefined && !flags.write && !flags.removeShims)
    throw badInput("--verify runs after the write, so it needs --write");
  if (flags.verify?.trim() === "") throw badInput("--verify needs a command");
}

/** Ctrl-C and its kin ask the work to roll back, instead of ending the process. */
async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, abort);
  }
}

async function write(dir: string, changes: ChangeSet, { verify }: MigrateFlags, progress: Progress): Promise<void> {
  const onProgress = (done: number, total: number) => progress.update("Writing", done, total);
  const onVerifyOutput = (chunk: string) => {
    progress.clear();
    printError(chunk.split(/\r?\n/).map(printable).join("\n"));
  };
  await interruptibly((signal) => writeChanges(dir, changes, { verify, onProgress, onVerifyOutput, signal }));
  progress.clear();
}

async function migrate(project: Project, flags: MigrateFlags, progress: Progress): Promise<void> {
  const { move: moves, into, layout, style, follow } = flags;
  const migration = planMigration(project, { ...flags, moves, onProgress: progress.update });
  progress.clear();
  warnOfStrategy(project, migration);
  const isEmpty = migration.changes.files.length === 0;
  const isAskedFor = moves ?? into ?? layout ?? follow ?? style ?? flags.strategy ?? project.settings.values.style;
  if (isEmpty && isAskedFor === undefined && project.strategy === "explicit-relative") {
    throw badInput(
      "there is nothing to migrate",
      "Say what to do with --move, --into, --layout, --style or --strategy.",
    );
  }
  const patch = flags.diff ? renderPatch(project.dir, migration.changes) : undefined;
  const isWritten = flags.write === true && !isEmpty;
  if (isWritten) await write(project.dir, migration.changes, flags, progress);

  if (patch) {
    printPatch(patch);
    const { length } = byCause(migration.notes).flatMap(({ places }) => places);
    if (length > 0) warn(`${plural(length, "place needs", "places need")} a look: run without --diff for the list`);
  } else if (flags.json) print(renderJson(migrationData(migration, isWritten)));
  else print(renderMigration(migration, { colours: outputColours(), isWritten, isVerbose: flags.verbose === true }));
}

function warnOfStrategy(project: Project, { likelyStrategy }: Migration): void {
  const [example] = likelyStrategy?.evidence ?? [];
  if (!likelyStrategy || !example) return;
  const count = plural(likelyStrategy.evidence.length, "import");
  warn(
    `this project looks written for --strategy ${likelyStrategy.strategy}: ${count}, such as "${example.statement}" at ` +
      `${example.file}:${example.line}, can be found only that way, and under ${project.strategy} will not be rewritten`,
  );
}

async function removeShims(project: Project, flags: MigrateFlags, progress: Progress): Promise<void> {
  const { shims, changes } = planShimRemoval(project);
  const patch = flags.diff ? renderPatch(project.dir, changes) : undefined;
  const isWritten = shims.length > 0 && (!flags.diff || flags.write === true);
  if (isWritten) await write(project.dir, changes, flags, progress);
  if (patch) printPatch(patch);
  else if (flags.json) print(renderJson({ written: isWritten, shims, files: changesData(changes) }));
  else if (shims.length === 0) print("The project has no shims.\n");
  else {
    const lines = shims.map(({ file, newName }) => `  ${printable(`${file} (now ${newName})`)}\n`);
    print(`Removed ${plural(shims.length, "shim")}:\n${lines.join("")}To go back: pkgtree migrate --undo\n`);
  }
}

async function undo(dir: string, flags: MigrateFlags, progress: Progress): Promise<void> {
  const onProgress = (done: number, total: number) => progress.update("Restoring", done, total);
  const result = await interruptibly((signal) => undoLast(dir, { onProgress, signal }));
  progress.clear();
  for (const file of result.notRestored)
    warn(`${file} was edited or deleted while the migration lay unfinished, and is not as it was`);
  if (flags.json) print(renderJson({ undone: result }));
  else
    print(
      `Undid ${result.wasUnfinished ? "the unfinished" : "the last"} migration (${printable(result.title)}): ${plural(result.restored, "file")} restored.\n`,
    );
}
