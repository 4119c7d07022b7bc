import { createRequire } from "node:module";
import type { Worker } from "node:worker_threads";
import { FactUnpacker, type SkimmedFacts } from "../python/lexer/packed-facts.js";

/** What the two threads share. */
export interface ReadAheadJob {
  dir: string;
  /** Joined by NUL, since one string crosses threads faster than thousands. */
  files: string;
  /** For each file: `OPEN`, `TAKEN`, or where its facts stand in `facts`. A last one is `TAKEN` once the thread runs. */
  states: Int32Array;
  facts: Int32Array;
}

export const OPEN = 0;
export const TAKEN = -1;

/** Several times what real files need. Only the pages that are used cost memory. */
const NUMBERS_PER_FILE = 1024;

const sharedNumbers = (count: number) => new Int32Array(new SharedArrayBuffer(count * 4));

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

  read(files: readonly string[]): this {
    this.states = sharedNumbers(files.length + 1);
    const facts = sharedNumbers(files.length * NUMBERS_PER_FILE);
    const job: ReadAheadJob = { dir: this.dir, files: files.join("\0"), states: this.states, facts };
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
}
