import { fastSkimmer } from "../python/lexer/fast-skim.js";
import { PythonFile, type SourceReader } from "../python/python-file.js";
import { Source } from "../python/source.js";
import { isInitFile } from "./module-files.js";
import type { ReadAhead } from "./read-ahead.js";
import { matchBounds } from "./shared-runs.js";
import type { FileTree } from "./tree.js";

/** A file or folder that could not be taken into account. */
export interface Problem {
  file: string;
  message: string;
}

/** The Python files of a tree, each read and lexed at most once. */
export class Sources {
  private readonly files = new Map<string, PythonFile>();
  private onReading: (() => void) | undefined;
  private ahead: ReadAhead | undefined;
  private readonly reader: SourceReader = {
    keepsBytes: true,
    skimmed: (path) => this.ahead?.take(path),
    read: (path) => new Source(this.ahead?.storedBytesOf(path) ?? this.tree.read(path)),
    // The resolver comes back to most `__init__` files for their names.
    glance: (path) =>
      this.reader.keepsBytes || isInitFile(path) ? undefined : new Source(this.tree.read(path, fastSkimmer()?.room(0))),
  };

  constructor(
    private readonly tree: FileTree,
    /** Offers facts that are known already, as they are for the files that a migration leaves as they are. */
    private readonly known?: (path: string) => PythonFile | undefined,
  ) {}

  /** Calls back before the first file is read, but not while the second thread is starting. */
  whenReading(callback: (() => void) | undefined): void {
    this.onReading = callback;
  }

  get(path: string): PythonFile {
    let file = this.files.get(path);
    if (!file) {
      if (this.onReading && (this.ahead?.isRunning ?? true)) {
        this.onReading();
        this.onReading = undefined;
      }
      file = this.known?.(path) ?? new PythonFile(path, this.reader);
      this.files.set(path, file);
    }
    return file;
  }

  /**
   * From now on, a file's bytes are dropped once its imports are known, and read again if more is asked. That is for
   * queries: the edits of a migration must count in the very bytes that were lexed.
   */
  skimOnly(ahead?: ReadAhead): void {
    this.ahead = ahead;
    this.reader.keepsBytes = false;
  }

  /** Where each match of a global pattern in a file's bytes starts and ends. The second thread may know already. */
  matchesIn(path: string, pattern: RegExp): ArrayLike<number> {
    return this.ahead?.matchesIn(path, pattern) ?? matchBounds(this.get(path).source.bytes.toString("latin1"), pattern);
  }

  get problems(): Problem[] {
    return [...this.files].flatMap(([file, { problem }]) => (problem ? [{ file, message: problem }] : []));
  }
}
