import { join } from "node:path";
import { iniValues } from "../formats/ini.js";
import { isTable, stringsIn, type TomlTable, valueAt } from "../formats/toml-file.js";
import { pythonPathIn } from "./dotenv.js";
import { hasInit, modulesIn } from "./module-files.js";
import { baseName, isOutside, joinPath, parentPath, toProjectPath } from "./paths.js";
import { pytestOption } from "./pytest.js";
import { folderAsStored } from "./stored-case.js";
import { optionalText } from "./text-file.js";
import type { FileTree } from "./tree.js";
import { findMembers, type Member, polylithRoots } from "./workspace.js";

/** `{"": "lib"}` makes `lib` a root, and so does `{"pkg": "lib/pkg"}`. */
function fromPackageDirs(entries: Iterable<[string, unknown]>): string[] {
  return [...entries].flatMap(([name, value]) => {
    const folder = stringsIn(value)[0]?.replace(/\/$/, "");
    if (folder === undefined) return [];
    return name === "" ? [folder] : baseName(folder) === name ? [parentPath(folder)] : [];
  });
}

function fromPyproject(pyproject: TomlTable): string[] {
  const tool = (...keys: string[]) => valueAt(pyproject, "tool", ...keys);
  const packageDirs = tool("setuptools", "package-dir");
  const poetryPackages = tool("poetry", "packages");
  const hatch = [tool("hatch", "build", "targets", "wheel"), tool("hatch", "build")];
  return [
    ...fromPackageDirs(isTable(packageDirs) ? Object.entries(packageDirs) : []),
    ...stringsIn(tool("setuptools", "packages", "find", "where")),
    ...(Array.isArray(poetryPackages) ? poetryPackages : []).flatMap((entry) => stringsIn(valueAt(entry, "from"))),
    ...hatch.flatMap((build) =>
      stringsIn(valueAt(build, "packages")).map((path) => parentPath(path.replace(/\/$/, ""))),
    ),
    ...hatch.flatMap((build) => {
      const sources = valueAt(build, "sources");
      return isTable(sources) ? Object.keys(sources).filter((key) => sources[key] === "") : stringsIn(sources);
    }),
    ...hatch.flatMap((build) => stringsIn(valueAt(build, "dev-mode-dirs"))),
    ...stringsIn(tool("pdm", "build", "package-dir")),
    ...stringsIn(tool("maturin", "python-source")),
    ...stringsIn(tool("uv", "build-backend", "module-root")),
  ];
}

function fromSetupCfg(tree: FileTree, folder: string): string[] {
  const ini = iniValues(optionalText(tree, joinPath(folder, "setup.cfg")) ?? "");
  const packageDirs = (ini.get("options")?.get("package_dir") ?? "").split(/[\n,]/).map((line) => line.split("="));
  return [
    ...fromPackageDirs(packageDirs.map(([name, path]) => [name?.trim() ?? "", path?.trim()])),
    ...stringsIn(ini.get("options.packages.find")?.get("where")?.trim()),
  ];
}

function fromSetupPy(tree: FileTree, folder: string): string[] {
  const text = optionalText(tree, joinPath(folder, "setup.py"))?.replace(/^[ \t]*#.*/gm, "") ?? "";
  const packageDirs = /\bpackage_dir["']?\s*[=:]\s*\{([^{}]*)\}/.exec(text)?.[1] ?? "";
  const pairs = [...packageDirs.matchAll(/["']([\w.]*)["']\s*:\s*["']([^"']+)["']/g)];
  const found = [...text.matchAll(/\bfind_(?:namespace_)?packages\(\s*(?:where\s*=\s*)?["']([^"']+)["']/g)];
  return [
    ...fromPackageDirs(pairs.map(([, name, folder]) => [name ?? "", folder])),
    // A search inside a package lists its subpackages, whose names the script then completes.
    ...stringsIn(found.map((m) => m[1])).filter((path) => !hasInit(tree, joinPath(folder, path))),
  ];
}

/** Looks a few levels down, as far as a namespace package plausibly starts. */
export function holdsModules(tree: FileTree, folder: string, depth = 4): boolean {
  const candidates = [...modulesIn(tree, folder).values()];
  if (candidates.some(({ files }) => files.length > 0)) return true;
  // Behind a link it looks no deeper, since links may form loops.
  const links = tree.list(folder)?.links;
  return (
    depth > 0 &&
    candidates.some(
      ({ folder: name }) => name && holdsModules(tree, joinPath(folder, name), links?.has(name) ? 0 : depth - 1),
    )
  );
}

/** The roots that the settings in one folder give: those that an install puts on the path, and all in search order. */
function rootsIn(dir: string, tree: FileTree, folder: string, pyproject: TomlTable | undefined) {
  const existing = (written: string[]) =>
    written
      .map((root) => folderAsStored(tree, toProjectPath(dir, root, join(dir, folder))))
      .filter((root) => !isOutside(root) && tree.list(root));
  const src = joinPath(folder, "src");
  const installed = [
    ...(!hasInit(tree, src) && holdsModules(tree, src) ? [src] : []),
    ...existing([...fromPyproject(pyproject ?? {}), ...fromSetupCfg(tree, folder), ...fromSetupPy(tree, folder)]),
  ];
  const forRuns = existing([...pytestOption(tree, folder, pyproject, "pythonpath"), ...pythonPathIn(tree, folder)]);
  const all = new Set([...[...installed, ...forRuns].filter((root) => root !== folder), folder]);
  return { installed: installed.length > 0 ? installed : [folder], all: [...all] };
}

/** The roots of a project that names none: its own, then what each member of its workspace would install. */
export function discoverRoots(
  dir: string,
  tree: FileTree,
  pyproject: TomlTable | undefined,
  isExcluded: (folder: string) => boolean,
): { roots: string[]; members: Member[] } {
  const own = [...(polylithRoots(tree, pyproject) ?? []), ...rootsIn(dir, tree, "", pyproject).all];
  const found = findMembers(dir, tree, pyproject)
    .filter(({ folder }) => !isExcluded(folder))
    .map((member) => ({ member, ...rootsIn(dir, tree, member.folder, member.pyproject) }));
  const shared = found.flatMap(({ installed }) => installed).filter((root) => holdsModules(tree, root));
  return {
    roots: [...new Set([...own, ...shared])],
    members: found.map(({ member, all }) => ({ ...member, roots: all })),
  };
}
