import { setTimeout } from "node:timers/promises";
import { refusal } from "../errors.js";
import { type Disk, explain, tolerating } from "./disk.js";
import {
  currentPlace,
  HEARTBEAT_MILLISECONDS,
  type Holder,
  holderOf,
  isAlive,
  lockName,
  startOf,
} from "./lock-holder.js";
import { sweepStore } from "./store.js";
import { IGNORE_FILE, STORE } from "./store-layout.js";
import { removeIfPresent } from "./transfer.js";

const ATTEMPTS = 4;

/** Runs `work` as the only transaction in the project. Whatever fails is thrown as a PkgtreeError. */
export async function underLock<Result>(disk: Disk, work: () => Promise<Result>): Promise<Result> {
  let lock: string;
  try {
    lock = await acquire(disk);
  } catch (error) {
    quietly(() => disk.rmdir(STORE));
    throw explain(error);
  }
  const heartbeat = setInterval(() => quietly(() => disk.lutimes(lock, new Date())), HEARTBEAT_MILLISECONDS).unref();
  try {
    return await work();
  } catch (error) {
    throw explain(error);
  } finally {
    clearInterval(heartbeat);
    release(disk, lock);
  }
}

/**
 * Each contender makes a lock under a name of its own, and then looks for others. Removing a dead one's lock
 * can therefore never remove a live one's, as it could if they all shared a name.
 */
async function acquire(disk: Disk): Promise<string> {
  let rival: Holder | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // Two that start together see each other and both step back.
    if (attempt > 0) await setTimeout(Math.random() * 40);
    tolerating(["EEXIST"], () => disk.mkdir(STORE, 0o777));
    const store = disk.lstat(STORE);
    if (!store) continue;
    if (!store.isDirectory()) {
      throw refusal(`${STORE} is a link or a file, and must be a folder.`, "Remove it, then run the command again.");
    }
    const self = { pid: process.pid, started: startOf(process.pid), place: currentPlace(), store: String(store.ino) };
    const lock = `${STORE}/${lockName(self)}`;
    let isHeld = false;
    try {
      if (!tolerating(["ENOENT"], () => disk.create(lock, Buffer.alloc(0), 0o666))) continue;
      rival = findRival(disk, lock);
      isHeld = !rival;
      if (isHeld) return lock;
    } finally {
      if (!isHeld) quietly(() => disk.unlink(lock));
    }
  }
  throw refusal(
    `Another migration is running in this project${rival ? ` (process ${rival.pid})` : ""}.`,
    "Wait for it to end, then run the command again.",
  );
}

function findRival(disk: Disk, ownLock: string): Holder | undefined {
  for (const name of disk.readdir(STORE)) {
    const lock = `${STORE}/${name}`;
    const holder = holderOf(name);
    if (!holder || lock === ownLock) continue;
    if (isAlive(holder, disk.lstat(lock), disk.lstat(STORE))) return holder;
    quietly(() => disk.unlink(lock));
  }
  return undefined;
}

/** With nothing left to undo, `.pkgtree` goes too. */
function release(disk: Disk, lock: string): void {
  quietly(() => {
    sweepStore(disk);
    const isEmpty = disk.readdir(STORE).every((name) => [lock, IGNORE_FILE].includes(`${STORE}/${name}`));
    if (isEmpty) removeIfPresent(disk, IGNORE_FILE);
  });
  quietly(() => disk.unlink(lock));
  quietly(() => disk.rmdir(STORE));
}

/** For tidying whose failure must not hide the outcome: the next transaction tidies again. */
function quietly(tidy: () => void): void {
  try {
    tidy();
  } catch {}
}
