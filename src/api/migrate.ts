import { type Migration, type MigrationOptions, planMigration } from "../migrate/migrate.js";
import { renderPatch } from "../migrate/patch/patch.js";
import { planShimRemoval } from "../migrate/shims/remove-shims.js";
import type { Project } from "../scan/project.js";
import { findProjectDir } from "../scan/project-folder.js";
import { STRING_MODES, STYLES } from "../scan/settings.js";
import type { Shim } from "../scan/shims.js";
import type { ChangeSet } from "../transaction/change-set.js";
import { refuseIfUnfinished } from "../transaction/status.js";
import { type Undone, undoLast } from "../transaction/undo.js";
import { writeChanges } from "../transaction/write.js";
import { type MigrationReport, migrationData } from "./migration-data.js";
import { checkChoice, inProject, type Options } from "./options.js";

export { byCause } from "../migrate/note.js";

export interface WriteOptions {
  /** A shell command, run in the project after the write. Unless it succeeds, everything is put back. */
  verify?: string;
  /** Aborting rolls the write back. */
  signal?: AbortSignal;
  onVerifyOutput?: (chunk: string) => void;
  onProgress?: MigrationOptions["onProgress"];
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

/** Changes that are planned and not yet written, with the project as it was read. */
export interface Proposal {
  project: Project;
  changes: ChangeSet;
}

export type ProposedMigration = Proposal & Migration;

/** Plans and proves a migration, and with `write` applies it as one transaction. */
export async function migrate(options: MigrateOptions): Promise<MigrateResult> {
  const migration = proposeMigration(options);
  const patch = options.diff && { patch: patchOf(migration) };
  const isWritten = options.write === true && (await write(migration, options));
  return { ...migrationData(migration, isWritten), ...patch };
}

/** Deletes the shims and returns them. It is refused while the project uses an old name. */
export async function removeShims(options: Options & WriteOptions = {}): Promise<Shim[]> {
  const removal = proposeShimRemoval(options);
  await write(removal, options);
  return removal.shims;
}

/** Undoes the last migration, or recovers from an interrupted one. It reads no settings, which may be half written. */
export async function undo(
  options: Pick<Options & WriteOptions, "directory" | "signal" | "onProgress"> = {},
): Promise<Undone> {
  const onProgress = (done: number, total: number) => options.onProgress?.("Restoring", done, total);
  return undoLast(findProjectDir(options.directory), { signal: options.signal, onProgress });
}

export function proposeMigration(options: Options & MigrationOptions): ProposedMigration {
  checkChoice("style", options.style, STYLES);
  checkChoice("strings", options.strings, STRING_MODES);
  return propose(options, (project) => planMigration(project, options));
}

export function proposeShimRemoval(options: Options): Proposal & { shims: Shim[] } {
  return propose(options, planShimRemoval);
}

function propose<Plan>(options: Options, plan: (project: Project) => Plan): Plan & { project: Project } {
  refuseIfUnfinished(findProjectDir(options.directory));
  return inProject(options, (project) => ({ ...plan(project), project }));
}

/** Some files are read for it, so it must be made before the write. */
export function patchOf({ project, changes }: Proposal): Buffer {
  return renderPatch(project.dir, changes);
}

/** Applies a proposal as one transaction. False if there was nothing to write. */
export async function write({ project, changes }: Proposal, options: WriteOptions): Promise<boolean> {
  if (changes.files.length === 0) return false;
  const { verify, signal, onVerifyOutput } = options;
  const onProgress = (done: number, total: number) => options.onProgress?.("Writing", done, total);
  await writeChanges(project.dir, changes, { verify, signal, onVerifyOutput, onProgress });
  return true;
}
