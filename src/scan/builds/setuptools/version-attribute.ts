import { leafName, parentName } from "../../../python/names.js";
import type { Fault } from "../build.js";
import { firstSet, type Option } from "../build-file.js";
import type { BuildFolder } from "../build-folder.js";
import type { Packages } from "./packages.js";

/** `version = attr: shop.__version__` */
export interface VersionAttribute {
  option: Option;
  module: string;
  name: string;
}

export function versionAttribute(folder: BuildFolder): VersionAttribute | undefined {
  const modern = folder.pyproject.option("tool.setuptools.dynamic.version.attr");
  const option = firstSet(modern, folder.file("setup.cfg").option("metadata.version"));
  const written = option.values.join(" ");
  const dotted = option === modern ? written : /^attr: ?(.*)/.exec(written)?.[1];
  return dotted ? { option, module: parentName(dotted), name: leafName(dotted) } : undefined;
}

export function textOfModule(folder: BuildFolder, packages: Packages, module: string): string {
  const path = packages.folderOf(module);
  return folder.textOf(folder.isPackage(path) ? `${path}/__init__.py` : `${path}.py`);
}

/**
 * Setuptools reads a literal without running anything. For any other value it loads the module alone, with the project
 * not on the path, and then an import of the package around it fails.
 */
export function versionAttributeFaults(folder: BuildFolder, packages: Packages): Fault[] {
  const attribute = versionAttribute(folder);
  if (!attribute?.module.includes(".") || !/^\w+$/.test(attribute.name)) return [];
  const { option, module, name } = attribute;
  const text = textOfModule(folder, packages, module);
  if (text === "" || new RegExp(String.raw`^${name}\b[^=\n]*=\s*[("'\d]`, "m").test(text)) return [];
  return [{ ...option.place, setting: "version", message: `setuptools must import ${module} for its version` }];
}
