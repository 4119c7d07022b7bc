import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import { noteFilePaths } from "./file-paths.js";

export interface RewrittenPaths {
  /** Where the string literals start that are paths, and so name no module. */
  settled: ReadonlySet<number>;
  /** How many paths that the move touches were shown to reach the same file afterwards. */
  proved: number;
}

/** Keeps the paths in Python files leading to what they led to. One serves a whole migration. */
export class PathRewriter {
  constructor(private readonly context: Context) {}

  /** From the bytes alone. It may say yes in vain. */
  mayMatter(file: string): boolean {
    const { before, relocation } = this.context.map;
    const { bytes } = before.project.sources.get(file).source;
    return relocation.moveOf(file) !== undefined && bytes.includes("__file__");
  }

  rewrite(unit: Unit): RewrittenPaths {
    noteFilePaths(unit);
    return { settled: new Set(), proved: 0 };
  }
}
