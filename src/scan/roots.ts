import { isTable, type TomlTable, valueAt } from "../formats/toml-file.js";
import { readIni } from "./ini.js";
import { hasInit, modulesIn } from "./module-files.js";
import { baseName, isOutside, joinPath, parentPath, toProjectPath } from "./paths.js";
import { asStored } from "./spelling.js";
import { optionalText } from "./text-file.js";
import type { FileTree } from "./tree.js";

function strings(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).filter((item) => typeof item === "string");
}

/** `{"": "lib"}` makes `lib` a root, and so does `{"pkg": "lib/pkg"}`. */
function fromPackageDirs(entries: Iterable<[string, unknown]>): string[] {
  return [...entries].flatMap(([name, value]) => {
    const folder = strings(value)[0]?.replace(/\/$/, "");
    if (folder === undefined) return [];
    return name === "" ? [folder] : baseName(folder) === name ? [parentPath(folder)] : [];
  });
}

function fromPyproject(pyproject: TomlTable): string[] {
  const tool = (...keys: string[]) => valueAt(pyproject, "tool", ...keys);
  const packageDirs = tool("setuptools", "package-dir");
  const poetryPackages = tool("poetry", "packages");
  const hatch = [tool("hatch", "build", "targets", "wheel"), tool("hatch", "build")];
  const pytestPath = tool("pytest", "ini_options", "pythonpath") ?? tool("pytest", "pythonpath");
  return [
    ...fromPackageDirs(isTable(packageDirs) ? Object.entries(packageDirs) : []),
    ...strings(tool("setuptools", "packages", "find", "where")),
    ...(Array.isArray(poetryPackages) ? poetryPackages : []).flatMap((entry) => strings(valueAt(entry, "from"))),
    ...hatch.flatMap((build) => strings(valueAt(build, "packages")).map((path) => parentPath(path.replace(/\/$/, "")))),
    ...hatch.flatMap((build) => {
      const sources = valueAt(build, "sources");
      return isTable(sources) ? Object.keys(sources).filter((key) => sources[key] === "") : strings(sources);
    }),
    ...strings(tool("pdm", "build", "package-dir")),
    ...strings(tool("maturin", "python-source")),
    ...strings(tool("uv", "build-backend", "module-root")),
    ...(typeof pytestPath === "string" ? pytestPath.split(/\s+/) : strings(pytestPath)),
  ];
}

function fromIniFiles(tree: FileTree): string[] {
  return ["setup.cfg", "pytest.ini", ".pytest.ini", "tox.ini"].flatMap((file) => {
    const ini = readIni(optionalText(tree, file) ?? "");
    const packageDirs = (ini.get("options")?.get("package_dir") ?? "").split(/[\n,]/).map((line) => line.split("="));
    return [
      ...fromPackageDirs(packageDirs.map(([name, folder]) => [name?.trim() ?? "", folder?.trim()])),
      ...strings(ini.get("options.packages.find")?.get("where")?.trim()),
      ...((ini.get("pytest") ?? ini.get("tool:pytest"))?.get("pythonpath")?.trim().split(/\s+/) ?? []),
    ];
  });
}

function fromSetupPy(tree: FileTree): string[] {
  const text = optionalText(tree, "setup.py")?.replace(/^[ \t]*#.*/gm, "") ?? "";
  const packageDirs = /\bpackage_dir["']?\s*[=:]\s*\{([^{}]*)\}/.exec(text)?.[1] ?? "";
  const pairs = [...packageDirs.matchAll(/["']([\w.]*)["']\s*:\s*["']([^"']+)["']/g)];
  const found = [...text.matchAll(/\bfind_(?:namespace_)?packages\(\s*(?:where\s*=\s*)?["']([^"']+)["']/g)];
  return [
    ...fromPackageDirs(pairs.map(([, name, folder]) => [name ?? "", folder])),
    ...strings(found.map((m) => m[1])),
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

/** The roots of a project that names none: `src/`, those of its packaging metadata, then the project folder. */
export function discoverRoots(projectDir: string, tree: FileTree, pyproject: TomlTable | undefined): string[] {
  const declared = [...fromPyproject(pyproject ?? {}), ...fromIniFiles(tree), ...fromSetupPy(tree)]
    .map((root) => asStored(tree, toProjectPath(projectDir, root)))
    .filter((root) => root !== "" && !isOutside(root) && tree.list(root));
  const hasSrc = !hasInit(tree, "src") && holdsModules(tree, "src");
  return [...new Set([...(hasSrc ? ["src"] : []), ...declared, ""])];
}
