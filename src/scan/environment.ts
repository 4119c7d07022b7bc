import { basename, dirname, resolve, sep } from "node:path";
import { badInput } from "../errors.js";
import { iniValues } from "../formats/ini.js";
import { joinPath, realPath, toProjectPath } from "./paths.js";
import { type PythonVersion, parsePythonVersion } from "./standard-library.js";
import { optionalText } from "./text-file.js";
import { type FileTree, kindOf, namesIn } from "./tree.js";

/** A Python installation or virtual environment, as its files describe it. */
export interface Environment {
  prefix: string;
  version: PythonVersion;
  isWindows: boolean;
  /** Empty when the interpreter behind a virtual environment is not on this machine. */
  standardFolders: string[];
  /** The exact built-in modules, where the build recorded them. */
  builtInNames: Set<string> | undefined;
  sitePackages: string[];
}

/** Reads the environment that `written` names: its folder, or an interpreter inside it. */
export function readEnvironment(projectDir: string, tree: FileTree, written: string): Environment | undefined {
  const given = resolve(projectDir, written.replaceAll("\\", "/"));
  const isFolder = tree.list(toProjectPath(projectDir, given)) !== undefined;
  if (!isFolder && kindOf(tree, toProjectPath(projectDir, given)) === undefined) return undefined;
  const prefixes = isFolder ? [given] : [dirname(given), dirname(dirname(given)), prefixBehind(given)];
  const wanted = isFolder ? undefined : parsePythonVersion(/python([\d.]+)$/.exec(realPath(given))?.[1] ?? "");
  for (const prefix of prefixes) {
    const environment = readPrefix(projectDir, tree, toProjectPath(projectDir, prefix), wanted);
    if (environment) return environment;
  }
  return undefined;
}

/** On macOS an interpreter in `bin` is most often a link into a framework, which holds its library. */
function prefixBehind(interpreter: string): string {
  return dirname(dirname(realPath(interpreter)));
}

/** The environment that was asked for, else the active one, else the project's own. */
export function findEnvironment(
  projectDir: string,
  tree: FileTree,
  asked: { path: string; where: string } | undefined,
): Environment | undefined {
  if (asked) {
    const environment = asked.path === "none" ? undefined : readEnvironment(projectDir, tree, asked.path);
    if (environment || asked.path === "none") return environment;
    throw badInput(
      `${asked.where}: ${asked.path} is not a Python environment`,
      "Name the folder of a virtual environment, conda environment or Python installation, or an interpreter in it.",
    );
  }
  for (const path of [process.env.VIRTUAL_ENV, process.env.CONDA_PREFIX, ".venv", "venv"]) {
    const isOwnPackage = path === "venv" && kindOf(tree, "venv/pyvenv.cfg") !== "file";
    const environment = path && !isOwnPackage ? readEnvironment(projectDir, tree, path) : undefined;
    if (environment) return environment;
  }
  return undefined;
}

/** As a command. cmd.exe takes a `/` in it for a flag, and only a virtual environment has its Python in `Scripts`. */
export function interpreterOf(tree: FileTree, { prefix, isWindows }: Environment): string {
  if (!isWindows) return joinPath(prefix, "bin/python");
  const isAtTop = kindOf(tree, joinPath(prefix, "python.exe")) === "file";
  return joinPath(prefix, isAtTop ? "python" : "Scripts/python").replaceAll("/", sep);
}

interface Library {
  folder: string;
  version: PythonVersion;
  isWindows: boolean;
}

/** `lib/python3.11` or, on Windows, `Lib`. */
function findLibraries(tree: FileTree, prefix: string, wanted: PythonVersion): Library[] {
  const libraries: Library[] = ["lib", "lib64"].flatMap((lib) =>
    namesIn(tree, joinPath(prefix, lib)).flatMap((name) => {
      const version = parsePythonVersion(/^(?:python|pypy)(\d\.\d+)t?$/.exec(name)?.[1] ?? "");
      const folder = joinPath(prefix, `${lib}/${name}`);
      const isAlias = tree.list(prefix)?.links?.has(lib) || tree.list(joinPath(prefix, lib))?.links?.has(name);
      return version && !(isAlias && lib === "lib64") && (wanted ?? version) === version
        ? [{ folder, version, isWindows: false }]
        : [];
    }),
  );
  const newest = Math.max(...libraries.map(({ version }) => version ?? 0));
  if (libraries.length > 0) return libraries.filter(({ version }) => version === newest);
  if (kindOf(tree, joinPath(prefix, "Lib")) !== "folder") return [];
  const stamps = [...namesIn(tree, prefix), ...namesIn(tree, joinPath(prefix, "conda-meta"))];
  const stamp = stamps.map((name) => /^python([23])(\d+)\.dll$|^python-([23])\.(\d+)\./.exec(name)).find(Boolean);
  const version = stamp ? parsePythonVersion(`${stamp[1] ?? stamp[3]}.${stamp[2] ?? stamp[4]}`) : wanted;
  return [{ folder: joinPath(prefix, "Lib"), version, isWindows: true }];
}

function readPrefix(
  projectDir: string,
  tree: FileTree,
  prefix: string,
  wanted: PythonVersion,
): Environment | undefined {
  const configText = optionalText(tree, joinPath(prefix, "pyvenv.cfg"));
  const config = iniValues(configText ?? "").get("");
  const declared = parsePythonVersion(config?.get("version") ?? config?.get("version_info") ?? "");
  const own = findLibraries(tree, prefix, declared ?? wanted);
  if (own.length === 0 && configText === undefined) return undefined;
  const version = declared ?? own[0]?.version;

  // A virtual environment names the folder of its interpreter; virtualenv for Python 2 named the prefix.
  const home =
    config?.get("home") ?? (own[0] && optionalText(tree, joinPath(own[0].folder, "orig-prefix.txt"))?.trim());
  const interpreter = resolve(projectDir, prefix, "bin", basename(own[0]?.folder ?? "python"));
  const homes = home ? [home, `${home}/..`, config?.get("base-prefix") ?? home, prefixBehind(interpreter)] : [];
  const basePrefix = homes
    .map((path) => toProjectPath(projectDir, path, resolve(projectDir, prefix)))
    .find((path) => findLibraries(tree, path, version).some(({ folder }) => holdsStandardLibrary(tree, folder)));
  const base = basePrefix === undefined ? own : findLibraries(tree, basePrefix, version);
  const standard = base.find(({ folder }) => holdsStandardLibrary(tree, folder));
  const sharesPackages = config?.get("include-system-site-packages")?.toLowerCase() === "true";

  const siteFolders = (libraries: Library[], top: string) =>
    libraries.flatMap(({ folder }) => [
      `${folder}/site-packages`,
      // Debian's layout.
      joinPath(top, `local/lib/${folder.slice(folder.lastIndexOf("/") + 1)}/dist-packages`),
      joinPath(top, "lib/python3/dist-packages"),
      `${folder}/dist-packages`,
    ]);
  const sitePackages = [
    ...siteFolders(own, prefix),
    ...(sharesPackages ? siteFolders(base, basePrefix ?? prefix) : []),
  ];
  return {
    prefix,
    version,
    isWindows: own[0]?.isWindows ?? false,
    standardFolders: standard ? standardFoldersOf(tree, standard, basePrefix ?? prefix) : [],
    builtInNames: standard && readBuiltInNames(tree, standard.folder),
    sitePackages: [...new Set(sitePackages)].filter((folder) => tree.list(folder)),
  };
}

function holdsStandardLibrary(tree: FileTree, folder: string): boolean {
  return kindOf(tree, `${folder}/os.py`) === "file";
}

function standardFoldersOf(tree: FileTree, { folder, isWindows }: Library, prefix: string): string[] {
  if (isWindows) return [joinPath(prefix, "DLLs"), folder].filter((path) => tree.list(path));
  const extras = namesIn(tree, folder).filter((name) => /^(?:plat-.*|lib-tk|lib-dynload)$/.test(name));
  return [folder, ...extras.reverse().map((name) => `${folder}/${name}`)];
}

function readBuiltInNames(tree: FileTree, standardFolder: string): Set<string> | undefined {
  const config = namesIn(tree, standardFolder).find((name) => /^config(?:-|$)/.test(name));
  const table = config && optionalText(tree, `${standardFolder}/${config}/config.c`);
  const names = table ? [...table.matchAll(/^[ \t]*\{"(\w+)",/gm)].map((match) => match[1] as string) : [];
  return names.length > 0 ? new Set(names) : undefined;
}
