import { leafName } from "../python/names.js";
import type { Naming } from "../scan/naming.js";
import { parentPath } from "../scan/paths.js";
import type { Finder } from "./finder.js";
import type { Importer } from "./importer.js";
import type { Module } from "./module.js";

/** Goes the other way from the finder: from a folder to the package that it is. */
export class EnclosingPackages {
  private readonly packages = new Map<string, Module>();
  /** Imports are asked about file by file. */
  private latest: { file: string | undefined; around: Module[] } = { file: "", around: [] };

  constructor(
    private readonly naming: Naming,
    private readonly finder: Finder,
  ) {}

  /** The importer's package, or the one `up` levels around it. */
  around(importer: Importer, up: number): Module {
    if (importer.file !== this.latest.file) this.latest = { file: importer.file, around: [] };
    const { around } = this.latest;
    around[up] ??= this.climb(importer, up);
    return around[up];
  }

  private climb(importer: Importer, up: number): Module {
    let folder = parentPath(importer.file ?? "");
    const name = importer.packageParts.slice(0, importer.packageParts.length - up).join(".");
    while (folder && this.naming.ofFolder(parentPath(folder)).name.length >= name.length) folder = parentPath(folder);
    return this.at(folder);
  }

  moduleAt(file: string): Module {
    const { name, packageName, base } = this.naming.ofFile(file);
    const parent = packageName ? this.at(parentPath(file)) : undefined;
    if (parent && name === packageName) return parent;
    return this.finder.intern({
      name,
      kind: "module",
      file,
      origin: this.finder.originOf(file),
      parent,
      portions: [],
      base,
    });
  }

  /** The package that a folder belongs to. Its name usually leads there, and then finds its other portions too. */
  at(folder: string): Module {
    let module = this.packages.get(folder);
    if (!module) {
      const { name } = this.naming.ofFolder(folder);
      const parent = name.includes(".") ? this.at(parentPath(folder)) : undefined;
      const named = parent
        ? this.finder.findChild(parent, leafName(name))
        : this.finder.findTop(name, this.finder.defaultPath);
      const leadsHere = named && named.kind !== "module" && this.finder.packagePath(named)?.folders.includes(folder);
      module = leadsHere ? named : this.finder.packageAt(folder, name, parent);
      this.packages.set(folder, module);
    }
    return module;
  }
}
