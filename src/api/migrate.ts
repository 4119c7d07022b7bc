import { type MigrationOptions, planMigration } from "../migrate/migrate.js";
import { planShimRemoval } from "../migrate/shims/remove-shims.js";
import { type MigrationReport, migrationData } from "../report/migration-data.js";
import { renderPatch } from "../report/patch.js";
import { findProjectDir } from "../scan/project.js";
import { STRING_MODES, STYLES } from "../scan/settings.js";
import type { Shim } from "../scan/shims.js";
import { refuseIfUnfinished } from "../transaction/status.js";
import { type Undone, undoLast } from "../transaction/undo.js";
import { writeChanges } from "../transaction/write.js";
import { checkChoice, inProject, type Options } from "./options.js";

export interface WriteOptions {
  /** A shell command, run in the project after the write. Unless it succeeds, everything is put back. */
  verify?: string;
  /** Aborting rolls the write back. */
  signal?: AbortSignal;
}

export interface MigrateOptions extends Options, MigrationOptions, WriteOptions {
  /** Without it, nothing changes. */
  write?: boolean | undefined;
  /** Adds `patch` to the result. */
  diff?: boolean | undefined;
}

export interface MigrateResult extends MigrationReport {
  /** For `git apply`. Bytes, since each file keeps its own encoding. */
  patch?: Uint8Array;
}

/** Plans and proves a migration, and with `write` applies it as one transaction. */
export async function migrate(options: MigrateOptions): Promise<MigrateResult> {
  checkChoice("style", options.style, STYLES);
  checkChoice("strings", options.strings, STRING_MODES);
  const dir = findProjectDir(options.directory);
  refuseIfUnfinished(dir);
  const migration = inProject(options, (project) => planMigration(project, options));
  const patch = options.diff && { patch: renderPatch(dir, migration.changes) };
  const isWritten = options.write === true && migration.changes.files.length > 0;
  if (isWritten) await writeChanges(dir, migration.changes, { verify: options.verify, signal: options.signal });
  return { ...migrationData(migration, isWritten), ...patch };
}

/** Deletes the shims and returns them. It is refused while the project uses an old name. */
export async function removeShims(options: Options & WriteOptions = {}): Promise<Shim[]> {
  const dir = findProjectDir(options.directory);
  refuseIfUnfinished(dir);
  const { shims, changes } = inProject(options, planShimRemoval);
  if (shims.length > 0) await writeChanges(dir, changes, { verify: options.verify, signal: options.signal });
  return shims;
}

/** Undoes the last migration, or recovers from an interrupted one. */
export async function undo({ directory }: Pick<Options, "directory"> = {}): Promise<Undone> {
  return undoLast(findProjectDir(directory));
}
