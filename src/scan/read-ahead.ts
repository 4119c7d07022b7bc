import { createRequire } from "node:module";
import type { Worker } from "node:worker_threads";
import { FactUnpacker, type SkimmedFacts } from "../python/lexer/packed-facts.js";
import { bufferOver, type RunMemory, SharedRuns, sharedNumbers } from "./shared-runs.js";

/** What the two threads share. */
export interface ReadAheadJob {
  dir: string;
  /** Joined by NUL, since one string crosses threads faster than thousands. */
  files: string;
  /** For each file: `OPEN`, `TAKEN`, or where its facts stand in `facts`. A last one is `TAKEN` once the thread runs. */
  states: Int32Array;
  facts: Int32Array;
  /** Once all files are lexed, each is searched for each pattern. */
  search: { texts: RunMemory<Uint8Array>; patterns: readonly RegExp[]; matches: RunMemory<Int32Array> } | undefined;
}

export const OPEN = 0;
export const TAKEN = -1;

/** Several times what real files need. Only the pages that are used cost memory. */
const NUMBERS_PER_FILE = 1024;
const BYTES_PER_FILE = 32 * 1024;
const MOST_BYTES = 2 ** 29;

/**
 * A second thread that reads and lexes a project's files in order, while the first resolves. Nobody waits: a file
 * that it has not reached, or finds anything wrong with, is left to the first thread. So are all, if it fails.
 */
export class ReadAhead {
  /** Settles when the thread has ended. */
  readonly ended: Promise<unknown>;
  private readonly worker: Worker;
  private readonly indexes = new Map<string, number>();
  private states: Int32Array = sharedNumbers(1);
  private unpacker: FactUnpacker | undefined;
  private patterns: readonly RegExp[] = [];
  private texts: SharedRuns<Uint8Array> | undefined;
  private matches: SharedRuns<Int32Array> | undefined;

  /** The thread takes as long to start as a scan does, so it is started first and given its files later. */
  constructor(private readonly dir: string) {
    const require = createRequire(import.meta.url);
    const threads: typeof import("node:worker_threads") = require("node:worker_threads");
    // With streams of its own, the thread does not make Node open ours.
    const options = { stdout: true, stderr: true, env: {}, execArgv: [], trackUnmanagedFds: false };
    this.worker = new threads.Worker(require.resolve("#read-ahead"), options);
    this.ended = new Promise((resolve) => this.worker.on("error", resolve).on("exit", resolve));
    this.worker.unref();
  }

  /** Undefined where a thread has no core of its own, or cannot be started. */
  static start(dir: string): ReadAhead | undefined {
    const os: typeof import("node:os") = createRequire(import.meta.url)("node:os");
    try {
      return os.availableParallelism() > 1 ? new ReadAhead(dir) : undefined;
    } catch {
      return undefined;
    }
  }

  /** With patterns, the thread also keeps the bytes of each file, and searches them. */
  read(files: readonly string[], patterns: readonly RegExp[] = []): this {
    this.states = sharedNumbers(files.length + 1);
    const facts = sharedNumbers(files.length * NUMBERS_PER_FILE);
    const search = patterns.length > 0 ? this.prepareSearch(files.length, patterns) : undefined;
    const job: ReadAheadJob = { dir: this.dir, files: files.join("\0"), states: this.states, facts, search };
    this.worker.postMessage(job);
    this.unpacker = new FactUnpacker(facts);
    for (let index = 0; index < files.length; index++) this.indexes.set(files[index] as string, index);
    return this;
  }

  get isRunning(): boolean {
    return Atomics.load(this.states, this.states.length - 1) === TAKEN;
  }

  take(file: string): SkimmedFacts | undefined {
    const index = this.indexes.get(file);
    const state = index === undefined ? TAKEN : Atomics.compareExchange(this.states, index, OPEN, TAKEN);
    return state > 0 ? this.unpacker?.unpack(state) : undefined;
  }

  storedBytesOf(file: string): Buffer | undefined {
    const index = this.indexes.get(file);
    const bytes = index === undefined ? undefined : this.texts?.get(index);
    return bytes && bufferOver(bytes);
  }

  matchesIn(file: string, pattern: RegExp): Int32Array | undefined {
    const index = this.indexes.get(file);
    const which = this.patterns.indexOf(pattern);
    return index === undefined || which < 0 ? undefined : this.matches?.get(index * this.patterns.length + which);
  }

  private prepareSearch(files: number, patterns: readonly RegExp[]): ReadAheadJob["search"] {
    const room = new Uint8Array(new SharedArrayBuffer(Math.min(files * BYTES_PER_FILE, MOST_BYTES)));
    const bounds = sharedNumbers(2 * files * patterns.length);
    this.patterns = patterns;
    this.texts = new SharedRuns<Uint8Array>({ items: room, bounds: sharedNumbers(2 * files) });
    this.matches = new SharedRuns<Int32Array>({ items: sharedNumbers(files * NUMBERS_PER_FILE), bounds });
    return { texts: this.texts.memory, patterns, matches: this.matches.memory };
  }
}
