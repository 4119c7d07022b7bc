import { createRequire } from "node:module";
import { FactUnpacker, type SkimmedFacts } from "../python/lexer/packed-facts.js";

/** What the two threads share. */
export interface ReadAheadJob {
  dir: string;
  /** Joined by NUL, since one string crosses threads faster than thousands. */
  files: string;
  /** For each file: `OPEN`, `TAKEN`, or where its facts stand in `facts`. */
  states: Int32Array;
  facts: Int32Array;
}

export const OPEN = 0;
export const TAKEN = -1;

/** With fewer files, a thread costs more than it saves. */
const WORTH_A_THREAD = 3000;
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
  private readonly indexes = new Map<string, number>();
  private readonly states: Int32Array;
  private readonly unpacker: FactUnpacker;

  constructor(dir: string, files: readonly string[]) {
    const require = createRequire(import.meta.url);
    const { Worker }: typeof import("node:worker_threads") = require("node:worker_threads");
    this.states = sharedNumbers(files.length);
    const facts = sharedNumbers(files.length * NUMBERS_PER_FILE);
    const workerData: ReadAheadJob = { dir, files: files.join("\0"), states: this.states, facts };
    // With streams of its own, the thread does not make Node open ours.
    const options = { workerData, stdout: true, stderr: true, env: {}, execArgv: [], trackUnmanagedFds: false };
    const worker = new Worker(require.resolve("#read-ahead"), options);
    this.ended = new Promise((resolve) => worker.on("error", resolve).on("exit", resolve));
    worker.unref();
    this.unpacker = new FactUnpacker(facts);
    for (let index = 0; index < files.length; index++) this.indexes.set(files[index] as string, index);
  }

  /** Undefined where a thread would not pay, or cannot be started. */
  static start(dir: string, files: readonly string[]): ReadAhead | undefined {
    if (files.length < WORTH_A_THREAD) return undefined;
    const os: typeof import("node:os") = createRequire(import.meta.url)("node:os");
    try {
      return os.availableParallelism() > 1 ? new ReadAhead(dir, files) : undefined;
    } catch {
      return undefined;
    }
  }

  take(file: string): SkimmedFacts | undefined {
    const index = this.indexes.get(file);
    const state = index === undefined ? TAKEN : Atomics.compareExchange(this.states, index, OPEN, TAKEN);
    return state > 0 ? this.unpacker.unpack(state) : undefined;
  }
}
