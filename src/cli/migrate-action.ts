import {
  byCause,
  type Proposal,
  type ProposedMigration,
  patchOf,
  proposeMigration,
  proposeShimRemoval,
  undo,
  write,
} from "../api/migrate.js";
import { changesData, migrationData } from "../api/migration-data.js";
import { candidatesOf } from "../api/review.js";
import { badInput, isPkgtreeError, PkgtreeError } from "../errors.js";
import { renderJson } from "../report/json.js";
import { renderMigration } from "../report/migration.js";
import { plural, printable } from "../wording.js";
import { type ExitCode, wholeProjectOptions } from "./common.js";
import { prepareForWriting } from "./engine.js";
import { checkFlags, type MigrateFlags } from "./migrate-flags.js";
import { outputColours, Progress, print, printError, printPatch, warn } from "./output.js";
import { shellWord, withDirectory } from "./pasted.js";

export async function runMigrate(flags: MigrateFlags): Promise<ExitCode> {
  checkFlags(flags);
  if (flags.write) prepareForWriting();
  const progress = new Progress();
  const run = flags.undo ? undoLast : flags.removeShims ? removeShims : flags.interactive ? review : migrate;
  try {
    await run(flags, progress);
    return 0;
  } catch (error) {
    if (!isPkgtreeError(error)) throw error;
    const { message, exitCode, hint } = error;
    throw new PkgtreeError(
      withDirectory(message, flags.directory),
      exitCode,
      hint && withDirectory(hint, flags.directory),
    );
  } finally {
    progress.clear();
  }
}

function undoCommand({ directory }: MigrateFlags): string {
  return withDirectory("pkgtree migrate --undo", directory);
}

/** A file that cannot be read is a refusal or a note here, so it needs no warning. */
function optionsOf(flags: MigrateFlags) {
  return { ...wholeProjectOptions(flags), onUnreadable: () => {} };
}

/** Ctrl-C and its kin ask the work to roll back, instead of ending the process. */
async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;
  for (const signal of signals) process.on(signal, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, abort);
  }
}

async function apply(proposal: Proposal, { verify }: MigrateFlags, progress: Progress): Promise<boolean> {
  const onVerifyOutput = (chunk: string) => {
    progress.clear();
    printError(chunk.split(/\r?\n/).map(printable).join("\n"));
  };
  const isWritten = await interruptibly((signal) =>
    write(proposal, { verify, onProgress: progress.update, onVerifyOutput, signal }),
  );
  progress.clear();
  return isWritten;
}

function propose(flags: MigrateFlags, progress: Progress): ProposedMigration {
  const { move: moves, strategy, ...named } = flags;
  const { into, layout, follow, style } = named;
  const migration = proposeMigration({ ...named, ...optionsOf(flags), moves, onProgress: progress.update });
  progress.clear();
  const { project, changes } = migration;
  const isAskedFor = moves ?? into ?? layout ?? follow ?? style ?? strategy ?? project.settings.values.style;
  if (changes.files.length === 0 && isAskedFor === undefined && project.strategy === "explicit-relative") {
    warnOfStrategy(migration);
    throw badInput(
      "there is nothing to migrate",
      "Say what to do with --move, --into, --layout, --style or --strategy.",
    );
  }
  return migration;
}

function report(
  migration: ProposedMigration,
  flags: MigrateFlags,
  state: { isWritten: boolean; isAsking?: boolean },
): void {
  const view = { colours: outputColours(), isVerbose: flags.verbose === true, undoCommand: undoCommand(flags) };
  print(renderMigration(migration, { ...view, ...state }));
}

async function migrate(flags: MigrateFlags, progress: Progress): Promise<void> {
  const migration = propose(flags, progress);
  warnOfStrategy(migration);
  const patch = flags.diff ? patchOf(migration) : undefined;
  const isWritten = flags.write === true && (await apply(migration, flags, progress));
  if (patch) {
    printPatch(patch);
    const { length } = byCause(migration.notes).flatMap(({ places }) => places);
    if (length > 0) warn(`${plural(length, "place needs", "places need")} a look: run without --diff for the list`);
  } else if (flags.json) print(renderJson(migrationData(migration, isWritten)));
  else report(migration, flags, { isWritten });
}

async function review(flags: MigrateFlags, progress: Progress): Promise<void> {
  const { decide, inDialogue } = await import("./migrate-review.js");
  const first = propose(flags, progress);
  warnOfStrategy(first);
  const agreed = await inDialogue(async (ask) => {
    const { accept, reject } = await decide(candidatesOf(first, flags.verbose === true), ask);
    const words = [
      ...accept.map((place) => `--accept ${shellWord(place)}`),
      ...reject.map((place) => `--reject ${shellWord(place)}`),
    ];
    // Said first, so that the answers outlive a refusal.
    if (words.length > 0) print(`\nYour answers, as flags: ${printable(words.join(" "))}\n\n`);
    const decided = { accept: [...(flags.accept ?? []), ...accept], reject: [...(flags.reject ?? []), ...reject] };
    const migration = words.length > 0 ? propose({ ...flags, ...decided }, progress) : first;
    const isAsking = migration.changes.files.length > 0;
    report(migration, flags, { isWritten: false, isAsking });
    if (!isAsking) return undefined;
    if (/^y(?:es)?$/.test(await ask("\nWrite these changes? [y/N] "))) return migration;
    print("Nothing was changed.\n");
    return undefined;
  });
  if (agreed && (await apply(agreed, flags, progress)))
    print(`Written. To go back: ${printable(undoCommand(flags))}\n`);
}

function warnOfStrategy({ project, likelyStrategy }: ProposedMigration): void {
  const [example] = likelyStrategy?.evidence ?? [];
  if (!likelyStrategy || !example) return;
  const count = plural(likelyStrategy.evidence.length, "import");
  warn(
    `this project looks written for --strategy ${likelyStrategy.strategy}: ${count}, such as "${example.statement}" at ` +
      `${example.file}:${example.line}, can be found only that way, and under ${project.strategy} will not be rewritten`,
  );
}

async function removeShims(flags: MigrateFlags, progress: Progress): Promise<void> {
  const removal = proposeShimRemoval(optionsOf(flags));
  const { shims, changes } = removal;
  const patch = flags.diff ? patchOf(removal) : undefined;
  const isWritten = (!flags.diff || flags.write === true) && (await apply(removal, flags, progress));
  if (patch) printPatch(patch);
  else if (flags.json) print(renderJson({ written: isWritten, shims, files: changesData(changes) }));
  else if (shims.length === 0) print("The project has no shims.\n");
  else {
    const lines = shims.map(({ file, newName }) => `  ${printable(`${file} (now ${newName})`)}\n`);
    print(`Removed ${plural(shims.length, "shim")}:\n${lines.join("")}To go back: ${printable(undoCommand(flags))}\n`);
  }
}

async function undoLast(flags: MigrateFlags, progress: Progress): Promise<void> {
  const result = await interruptibly((signal) =>
    undo({ directory: flags.directory, onProgress: progress.update, signal }),
  );
  progress.clear();
  for (const file of result.notRestored)
    warn(`${file} was edited or deleted while the migration lay unfinished, and is not as it was`);
  for (const file of result.leftBehind)
    warn(`${file} was added after the migration, to a folder that it made, and stays there`);
  if (flags.json) print(renderJson({ undone: result }));
  else
    print(
      `Undid ${result.wasUnfinished ? "the unfinished" : "the last"} migration (${printable(result.title)}): ${plural(result.restored, "file")} restored.\n`,
    );
}
