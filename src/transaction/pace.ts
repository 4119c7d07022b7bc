import { setImmediate } from "node:timers/promises";
import { refusal } from "../errors.js";

const MILLISECONDS_BETWEEN_PAUSES = 20;

export interface PaceOptions {
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

/** File operations are synchronous, for speed; this lets signal handlers and timers run between them. */
export class Pace {
  private done = 0;
  private lastPause = performance.now();

  constructor(
    private readonly options: PaceOptions = {},
    private readonly total = 0,
  ) {}

  async step(): Promise<void> {
    this.options.onProgress?.(++this.done, this.total);
    await this.breathe();
  }

  async breathe(): Promise<void> {
    if (performance.now() - this.lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await setImmediate();
      this.lastPause = performance.now();
    }
    if (this.options.signal?.aborted) throw refusal("Interrupted.", "Run the command again to start over.");
  }
}
