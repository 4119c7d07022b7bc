import { iniValues } from "../formats/ini.js";
import { type TomlTable, valueAt } from "../formats/toml-file.js";
import { joinPath } from "./paths.js";
import { optionalText, optionalToml } from "./text-file.js";
import type { FileTree } from "./tree.js";

/** The words of one of pytest's options, from whichever of its settings files in a folder gives it. */
export function pytestOption(tree: FileTree, folder: string, pyproject: TomlTable | undefined, key: string): string[] {
  const toml = (name: string) => valueAt(optionalToml(tree, joinPath(folder, name)), "pytest", key);
  const ini = (name: string, section: string) =>
    iniValues(optionalText(tree, joinPath(folder, name)) ?? "")
      .get(section)
      ?.get(key);
  const value =
    toml("pytest.toml") ??
    toml(".pytest.toml") ??
    ini("pytest.ini", "pytest") ??
    ini(".pytest.ini", "pytest") ??
    valueAt(pyproject, "tool", "pytest", key) ??
    valueAt(pyproject, "tool", "pytest", "ini_options", key) ??
    ini("tox.ini", "pytest") ??
    ini("setup.cfg", "tool:pytest");
  if (Array.isArray(value)) return value.filter((word) => typeof word === "string");
  const words = typeof value === "string" ? value.match(/(?:"[^"]*"|'[^']*'|\S)+/g) : null;
  return words?.map((word) => word.replace(/["']/g, "")) ?? [];
}

/** Whether pytest puts a test's own folder on the path, which it does unless told `--import-mode=importlib`. */
export function putsTestsOnPath(tree: FileTree, folder: string, pyproject: TomlTable | undefined): boolean {
  return !/--import-mode[= ]importlib\b/.test(pytestOption(tree, folder, pyproject, "addopts").join(" "));
}
