import { LIMITS } from "../limits.js";
import type { Disk } from "./disk.js";
import { damaged, formatJournal, type Journal, parseJournal } from "./journal.js";
import { IGNORE_FILE, journalOf, PARTIAL, STORE, UNFINISHED, vaultOf } from "./store-layout.js";
import { removeIfPresent, writeDurably } from "./transfer.js";

const VAULT_NAME = /^(\d{4}|[1-9]\d{4,8})$/;
const IGNORE_EVERYTHING = "*\n";

function numbersIn(disk: Disk, suffix: string): number[] {
  return disk
    .readdir(STORE)
    .map((name) => (name.endsWith(suffix) ? name.slice(0, name.length - suffix.length) : ""))
    .filter((stem) => VAULT_NAME.test(stem))
    .map(Number)
    .sort((a, b) => a - b);
}

export function nextMigration(disk: Disk): number {
  return Math.max(numbersIn(disk, "").at(-1) ?? 0, numbersIn(disk, ".json").at(-1) ?? 0) + 1;
}

/** The journal that an undo would take up: the unfinished one, else the newest. */
export function latestJournal(disk: Disk): string | undefined {
  if (disk.lstat(UNFINISHED)) return UNFINISHED;
  const newest = numbersIn(disk, ".json").at(-1);
  return newest === undefined ? undefined : journalOf(newest);
}

export function loadJournal(disk: Disk, path: string): Journal {
  const stats = disk.lstat(path);
  if (!stats?.isFile()) throw damaged(path, "it is not a plain file");
  if (stats.size > LIMITS.fileBytes) throw damaged(path, "it is too large");
  const pieces: Buffer[] = [];
  disk.read(path, (piece) => pieces.push(Buffer.from(piece)));
  const journal = parseJournal(path, Buffer.concat(pieces).toString());
  if (path !== UNFINISHED && path !== journalOf(journal.migration)) throw damaged(path, "it has been renamed");
  const vault = vaultOf(journal.migration);
  if (!disk.lstat(vault)?.isDirectory()) throw damaged(path, `the folder ${vault} is missing or is a link`);
  return journal;
}

/** From here until the journal is renamed or removed, every command reports unfinished work. */
export async function beginJournal(disk: Disk, journal: Journal): Promise<void> {
  if (!disk.lstat(IGNORE_FILE)?.size) await writeDurably(disk, IGNORE_FILE, IGNORE_EVERYTHING);
  // Private, because a file may have been protected only by the folder that it came from.
  disk.mkdir(vaultOf(journal.migration), 0o700);
  await writeDurably(disk, UNFINISHED, formatJournal(journal));
}

const isScratch = (name: string): boolean => name === PARTIAL || /^new-\d+$/.test(name);

/** Removes what an abandoned write staged. A vault that holds anything else may hold an only copy, and stays. */
export function sweepStore(disk: Disk): void {
  removeIfPresent(disk, `${STORE}/${PARTIAL}`);
  if (disk.lstat(UNFINISHED)) return;
  const finished = new Set(numbersIn(disk, ".json"));
  for (const migration of numbersIn(disk, "")) {
    const vault = vaultOf(migration);
    if (finished.has(migration) || !disk.lstat(vault)?.isDirectory()) continue;
    const names = disk.readdir(vault);
    for (const name of names.filter(isScratch)) disk.unlink(`${vault}/${name}`);
    if (names.every(isScratch)) disk.rmdir(vault);
  }
}
