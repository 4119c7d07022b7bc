import { matchesGlob } from "../../../formats/globs.js";
import { hasInit } from "../../../scan/module-files.js";
import { baseName, isWithin, joinPath, parentPath } from "../../../scan/paths.js";
import { StandardLibrary } from "../../../scan/standard-library.js";
import { type FileTree, kindOf, namesIn } from "../../../scan/tree.js";

/** Where a sorter looks to tell the project's modules from others. It is cruder than an import, and must be copied. */
export class Homes {
  private readonly standard = new StandardLibrary(undefined);

  constructor(
    private readonly tree: FileTree,
    /** Where modules lay that may have left already. Imports of them were sorted while they were there. */
    private readonly formerPaths: readonly string[],
  ) {}

  isStandard(top: string): boolean {
    return top !== "test" && top !== "__main__" && this.standard.has(top);
  }

  /** The folders may be globs. */
  liesIn(folders: readonly string[], top: string): boolean {
    return folders
      .flatMap((folder) => this.expand(folder))
      .map((folder) => joinPath(folder, top))
      .some(
        (path) =>
          kindOf(this.tree, path) === "folder" ||
          kindOf(this.tree, `${path}.py`) ||
          this.formerPaths.some((former) => former === `${path}.py` || isWithin(former, path)),
      );
  }

  /** The outermost package that holds a file. */
  packageAround(file: string): string | undefined {
    let top: string | undefined;
    for (let folder = parentPath(file); folder && hasInit(this.tree, folder); folder = parentPath(folder)) top = folder;
    return top && baseName(top);
  }

  private expand(folder: string): string[] {
    if (!/[*?]/.test(folder)) return [folder];
    return this.expand(parentPath(folder)).flatMap((parent) =>
      namesIn(this.tree, parent).flatMap((name) => (matchesGlob(baseName(folder), name) ? joinPath(parent, name) : [])),
    );
  }
}
