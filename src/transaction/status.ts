import { closeSync, lstatSync, openSync, readdirSync, readSync } from "node:fs";
import { join } from "node:path";
import { refusal } from "../errors.js";
import { holderOf, isAlive } from "./lock-holder.js";
import { printable } from "./path-wording.js";
import { STORE, UNFINISHED } from "./store-layout.js";

const UNKNOWN_TITLE = "a migration";
const HEAD_BYTES = 4096;

/** A write or an undo that has begun and not ended. Every command asks, so this is cheap, and it never throws. */
export function unfinishedWork(projectDir: string): { title: string; running: boolean } | undefined {
  const store = join(projectDir, STORE);
  const journal = join(projectDir, UNFINISHED);
  const stats = unlessItFails(() => lstatSync(journal, { throwIfNoEntry: false }));
  if (!stats || !unlessItFails(() => lstatSync(store).isDirectory())) return undefined;
  const title = stats.isFile() ? unlessItFails(() => readTitle(journal)) : undefined;
  return { title: printable(title ?? UNKNOWN_TITLE), running: unlessItFails(() => isLocked(store)) ?? false };
}

export function refuseIfUnfinished(dir: string): void {
  const unfinished = unfinishedWork(dir);
  if (unfinished?.running)
    throw refusal(`another migration (${unfinished.title}) is running in this project`, "Wait for it to end.");
  if (unfinished) {
    throw refusal(
      `a migration (${unfinished.title}) was interrupted and the project is half changed`,
      "Run: pkgtree migrate --undo",
    );
  }
}

function readTitle(journal: string): string | undefined {
  const file = openSync(journal, "r");
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    const quoted = /"title":\s*("(?:[^"\\]|\\.)*")/.exec(head.toString("utf8", 0, readSync(file, head)))?.[1];
    return quoted && JSON.parse(quoted);
  } finally {
    closeSync(file);
  }
}

function isLocked(store: string): boolean {
  return readdirSync(store).some((name) => {
    const holder = holderOf(name);
    return holder && isAlive(holder, lstatSync(join(store, name), { throwIfNoEntry: false }), lstatSync(store));
  });
}

function unlessItFails<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
