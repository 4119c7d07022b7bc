import { isIdentifier } from "../python/names.js";
import { hasInit, isInitFile, toModuleName } from "./module-files.js";
import { baseName, isWithin, joinPath, parentPath } from "./paths.js";
import type { Project } from "./project.js";

/** Where a file or folder stands among the packages. */
export interface Placement {
  name: string;
  /** The package that its relative imports start from; empty at the top. */
  packageName: string;
  /** The folder that `name` counts from: a root, unless the way from there is no chain of packages. */
  base: string;
}

type Layout = Pick<Project, "tree" | "roots" | "members" | "platform">;

/** Gives files and folders their dotted names. */
export class Naming {
  private readonly folders = new Map<string, Placement>();
  private readonly roots: readonly string[];

  constructor(
    private readonly layout: Layout,
    /** Python 2's rule: only a folder with an `__init__` is a package. */
    private readonly needsInit: boolean,
  ) {
    this.roots = [...layout.roots, ...layout.members.flatMap(({ roots }) => roots)];
  }

  ofFolder(folder: string): Placement {
    let placement = this.folders.get(folder);
    if (!placement) {
      placement = this.place(folder);
      this.folders.set(folder, placement);
    }
    return placement;
  }

  ofFile(file: string): Placement {
    const around = this.ofFolder(parentPath(file));
    if (isInitFile(file) && around.name) return around;
    const fileName = baseName(file);
    const dot = fileName.indexOf(".", 1);
    const stem = toModuleName(dot < 0 ? fileName : fileName.slice(0, dot));
    return { name: around.name ? `${around.name}.${stem}` : stem, packageName: around.name, base: around.base };
  }

  /** The folder that holds the outermost regular package around a folder. */
  aboveTopPackage(folder: string): string {
    let at = folder;
    while (at !== "" && hasInit(this.layout.tree, at)) at = parentPath(at);
    return at;
  }

  private place(folder: string): Placement {
    const { roots } = this;
    const { tree, platform } = this.layout;
    const leaf = toModuleName(baseName(folder));
    const isUnderRoot = roots.some((root) => isWithin(folder, root));
    const isTop = folder === "" || leaf === ".." || roots.includes(folder);
    const parent = isTop ? undefined : this.ofFolder(parentPath(folder));
    if (parent?.name && leaf === platform) return parent;
    const isNamespace = !this.needsInit && isUnderRoot && isIdentifier(leaf);
    if (!parent || leaf.includes(".") || !(isNamespace || hasInit(tree, folder))) {
      return { name: "", packageName: "", base: folder };
    }
    const name = parent.name ? `${parent.name}.${leaf}` : leaf;
    return { name, packageName: name, base: parent.base };
  }
}

/** The path that a dotted name has under a root, without a suffix. */
export function pathOfName(root: string, name: string): string {
  return joinPath(root, name.replaceAll(".", "/"));
}
