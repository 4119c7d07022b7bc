import { parentName } from "../../../python/names.js";
import { absoluteFrom } from "../../../references/names/dotted-name.js";
import type { Option } from "../../../scan/builds/build-file.js";
import type { Packages } from "../../../scan/builds/setuptools/packages.js";
import { textOfModule, versionAttribute } from "../../../scan/builds/setuptools/version-attribute.js";
import type { Situation } from "../build-gaps.js";
import { type Repair, setText } from "../edits/repair-steps.js";

/** The path of the version's file follows a `__version__` that moves to another module. */
export function versionRepair({ folder, gaps, written }: Situation, path: Option): Repair {
  if (!gaps.faults.some(({ setting }) => setting === "version")) return [];
  const [holder, ...others] = written.filter((file) => folder.holdsVersion(file));
  return holder && others.length === 0 ? setText(path, holder) : [];
}

/** The attribute that gives the version is read from the module that it is imported from. */
export function versionAttributeRepair({ folder, gaps }: Situation, packages: Packages): Repair {
  const attribute = gaps.faults.some(({ setting }) => setting === "version") ? versionAttribute(folder) : undefined;
  if (!attribute) return [];
  const { option, module, name } = attribute;
  const text = textOfModule(folder, packages, module);
  const from = new RegExp(String.raw`^from ([\w.]+) import (?:\([^)]*|.*)\b${name}\b(?! as)`, "m").exec(text)?.[1];
  const around = folder.isPackage(packages.folderOf(module)) ? module : parentName(module);
  const source = from?.startsWith(".") ? absoluteFrom(from, around) : from;
  return source ? setText(option, `${option.file.format === "ini" ? "attr: " : ""}${source}.${name}`) : [];
}
