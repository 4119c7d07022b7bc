import { readFileSync, readlinkSync, type Stats } from "node:fs";
import { createRequire } from "node:module";
import { errorCode } from "../errors.js";

/** All of this is in a lock's name, so a lock is made in one step and is never half written. */
export interface Holder {
  pid: number;
  /** Tells the process from a later one with the same pid. "0" where the system does not say. */
  started: string;
  /** The machine, its boot and the container: where the pid has meaning. */
  place: string;
  /** The inode of `.pkgtree`, which differs in a clone or a copy. */
  store: string;
}

export const HEARTBEAT_MILLISECONDS = 5_000;
const SILENCE_OF_THE_DEAD = 6 * HEARTBEAT_MILLISECONDS;
const UNKNOWN = "0";

const load = (name: string) => createRequire(import.meta.url)(name);
const plain = (text: string): string => text.replace(/[^A-Za-z0-9]/g, "").slice(0, 64) || UNKNOWN;

export function currentPlace(): string {
  try {
    return plain(readFileSync("/proc/sys/kernel/random/boot_id", "latin1") + readlinkSync("/proc/self/ns/pid"));
  } catch {
    return plain((load("node:os") as typeof import("node:os")).hostname());
  }
}

export function startOf(pid: number): string {
  try {
    if (process.platform === "win32") return UNKNOWN;
    if (process.platform === "linux") {
      const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
      const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      return fields[0] === "Z" ? "ended" : plain(fields[19] ?? "");
    }
    const { execFileSync } = load("node:child_process") as typeof import("node:child_process");
    const env = { LC_ALL: "C", TZ: "UTC" };
    return plain(execFileSync("/bin/ps", ["-o", "lstart=", "-p", String(pid)], { encoding: "latin1", env }));
  } catch {
    return UNKNOWN;
  }
}

/** The random part keeps two transactions of one process apart. */
export function lockName({ pid, started, place, store }: Holder): string {
  return ["lock", pid, started, place, store, plain(Math.random().toString(36))].join("-");
}

export function holderOf(name: string): Holder | undefined {
  const [, pid, started = "", place = "", store = ""] = /^lock-([1-9]\d{0,8})-(\w+)-(\w+)-(\d+)-\w+$/.exec(name) ?? [];
  return pid ? { pid: Number(pid), started, place, store } : undefined;
}

export function isAlive(holder: Holder, lock: Stats | undefined, store: Stats | undefined): boolean {
  if (!lock || holder.store !== String(store?.ino)) return false;
  const isBeating = Math.abs(Date.now() - lock.mtimeMs) < SILENCE_OF_THE_DEAD;
  if (holder.place !== currentPlace()) return isBeating;
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return false;
  }
  const started = startOf(holder.pid);
  // Windows does not say when a process started, and soon gives its pid to another.
  return started === UNKNOWN || holder.started === UNKNOWN ? isBeating : started === holder.started;
}
