import { fstatSync, writeSync } from "node:fs";
import { badInput, causeOf, errorCode } from "../errors.js";
import { type Colours, coloursFor, printable } from "../report/style.js";

/*
 * Output goes straight to the descriptors: `process.stdout` loads Node's streams, which costs a tenth of a lookup,
 * and would turn a closed pipe into an unhandled error.
 */

const STDOUT = 1;
const STDERR = 2;
const LONG_TEXT = 2 ** 20;
/** The major numbers of consoles and of pseudo-terminals, which can be told without the streams. */
const LINUX_TERMINALS = new Set([4, 136]);

export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  try {
    const stats = process.platform === "win32" ? undefined : fstatSync(descriptor);
    if (stats && !stats.isCharacterDevice()) return false;
    if (stats && process.platform === "linux" && LINUX_TERMINALS.has(stats.rdev >> 8)) return true;
  } catch {
    return false;
  }
  return [() => process.stdin, () => process.stdout, () => process.stderr][descriptor]?.().isTTY === true;
}

function write(descriptor: 1 | 2, content: string | Buffer): void {
  // The Windows console needs Node's own conversion from UTF-8.
  if (process.platform === "win32" && isTerminal(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(content);
    return;
  }
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errorCode(error) === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      else if (descriptor === STDERR || errorCode(error) === "EPIPE" || errorCode(error) === "EOF") return;
      else throw badInput(`the output cannot be written: ${causeOf(error)}`);
    }
  }
}

/** A long text goes out some lines at a time, so that it is never in memory twice. */
export function print(content: string | Buffer): void {
  let start = 0;
  while (typeof content === "string" && content.length - start > LONG_TEXT) {
    const end = content.indexOf("\n", start + LONG_TEXT) + 1;
    if (end === 0) break;
    write(STDOUT, content.slice(start, end));
    start = end;
  }
  write(STDOUT, typeof content === "string" ? content.slice(start) : content);
}

/** A patch is exact for git, and has its control characters spelled out for a terminal. */
export function printPatch(patch: Buffer): void {
  print(isTerminal(STDOUT) ? patch.toString().split(/\r?\n/).map(printable).join("\n") : patch);
}

export function printError(text: string): void {
  write(STDERR, text);
}

export function outputColours(): Colours {
  return coloursFor(isTerminal(STDOUT));
}

export function errorColours(): Colours {
  return coloursFor(isTerminal(STDERR));
}

export function warn(message: string): void {
  printError(`${errorColours().yellow("warning")}: ${printable(message)}\n`);
}

/** A counter on the terminal's last line. It stays silent on a pipe, and for work that ends quickly. */
export class Progress {
  private nextDraw = Date.now() + 500;
  private isDrawn = false;

  readonly update = (stage: string, done: number, total: number): void => {
    if (Date.now() < this.nextDraw) return;
    this.isDrawn = isTerminal(STDERR);
    this.nextDraw = this.isDrawn ? Date.now() + 100 : Number.POSITIVE_INFINITY;
    if (this.isDrawn) printError(`\r\x1b[K${stage} ${done}/${total}`);
  };

  clear(): void {
    if (this.isDrawn) printError("\r\x1b[K");
    this.isDrawn = false;
  }
}
