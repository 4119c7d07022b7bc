import { PythonFile } from "../python/python-file.js";
import { Source } from "../python/source.js";
import type { FileTree } from "./tree.js";

/** A file or folder that could not be taken into account. */
export interface Problem {
  file: string;
  message: string;
}

/** The Python files of a tree, each read and lexed at most once. */
export class Sources {
  private readonly files = new Map<string, PythonFile>();
  private readonly read = (path: string) => new Source(this.tree.read(path));

  constructor(
    private readonly tree: FileTree,
    /** Offers facts that are known already, as they are for the files that a migration leaves as they are. */
    private readonly known?: (path: string) => PythonFile | undefined,
  ) {}

  get(path: string): PythonFile {
    let file = this.files.get(path);
    if (!file) {
      file = this.known?.(path) ?? new PythonFile(path, this.read);
      this.files.set(path, file);
    }
    return file;
  }

  get problems(): Problem[] {
    return [...this.files].flatMap(([file, { problem }]) => (problem ? [{ file, message: problem }] : []));
  }
}
