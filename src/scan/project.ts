import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { badInput } from "../errors.js";
import { checkPathPattern, expandGlob, isGlob } from "../formats/globs.js";
import { DiskTree } from "./disk-tree.js";
import { type Environment, findEnvironment } from "./environment.js";
import { compilePatterns } from "./ignore-rules.js";
import { toProjectPath } from "./paths.js";
import { findProjectDir } from "./project-folder.js";
import { discoverRoots } from "./roots.js";
import { describeSetting, readSettings, type StoredSettings, type StrategyName } from "./settings.js";
import { type Problem, Sources } from "./sources.js";
import { type PythonVersion, parsePythonVersion } from "./standard-library.js";
import { folderAsStored } from "./stored-case.js";
import { optionalText } from "./text-file.js";
import type { FileTree } from "./tree.js";
import type { Member } from "./workspace.js";

/** The options that every command takes. Each overrides the setting of the same name. */
export interface ProjectOptions {
  /** The project folder. By default, the nearest one around the current folder. */
  directory?: string | undefined;
  roots?: string[] | undefined;
  strategy?: StrategyName | undefined;
  /** An environment's folder or interpreter, or `none`. */
  python?: string | undefined;
  pythonVersion?: string | undefined;
  platform?: string | undefined;
  exclude?: string[] | undefined;
}

export interface Project {
  /** Absolute, with links resolved. */
  readonly dir: string;
  readonly tree: FileTree;
  readonly sources: Sources;
  /** In search order. */
  readonly roots: readonly string[];
  /** The projects inside it, in order of their folders. There are none where the roots are stated. */
  readonly members: readonly Member[];
  /** Whether the user listed the roots; if not, pkgtree may have missed one. */
  readonly rootsAreStated: boolean;
  readonly strategy: StrategyName;
  readonly platform: string | undefined;
  readonly exclude: readonly string[];
  readonly environment: Environment | undefined;
  /** As stated, or else the environment's. */
  readonly pythonVersion: PythonVersion;
  readonly settings: StoredSettings;
  /** What could not be read so far. */
  problems(): Problem[];
}

/** Reads the settings and finds the roots and the environment. It scans nothing. */
export function openProject(options: ProjectOptions = {}): Project {
  const dir = findProjectDir(options.directory);
  const tree = new DiskTree(dir);
  const sources = new Sources(tree);
  const settings = readSettings(tree);
  const { values } = settings;

  const statedRoots = options.roots?.length ? options.roots : values.roots;
  const rootsWhere = options.roots?.length ? "--root" : describeSetting(settings, "roots");
  const python = options.python ?? values.python;
  const pythonWhere = options.python ? "--python" : describeSetting(settings, "python");
  const fromHere = options.python && existsSync(options.python) ? resolve(options.python) : python;
  const environment = findEnvironment(dir, tree, fromHere ? { path: fromHere, where: pythonWhere } : undefined);
  const exclude = [...(values.exclude ?? []), ...(options.exclude ?? []).map((glob) => glob.replaceAll("\\", "/"))];
  for (const pattern of exclude) checkPathPattern(pattern, "exclude");
  const isExcluded = (folder: string) => exclude.length > 0 && compilePatterns(exclude).ignores(`${folder}/`);

  return {
    dir,
    tree,
    sources,
    ...(statedRoots?.length
      ? { roots: [...new Set(statedRoots.flatMap((root) => expandRoot(dir, tree, root, rootsWhere)))], members: [] }
      : discoverRoots(dir, tree, settings.pyproject?.table, isExcluded)),
    rootsAreStated: Boolean(statedRoots?.length),
    strategy: options.strategy ?? values.strategy ?? "explicit-relative",
    platform: options.platform ?? values.platform,
    exclude,
    environment,
    pythonVersion:
      statedVersion(options, settings) ??
      environment?.version ??
      parsePythonVersion(optionalText(tree, ".python-version") ?? ""),
    settings,
    problems: () => [
      ...[...tree.unreadable].map(([file, cause]) => ({ file, message: `cannot be read: ${cause}` })),
      ...sources.problems,
    ],
  };
}

function expandRoot(dir: string, tree: FileTree, root: string, where: string): string[] {
  const written = root.replaceAll("\\", "/");
  const roots = (isGlob(written) ? expandGlob(written, dir, "folders") : [written]).map((path) =>
    folderAsStored(tree, toProjectPath(dir, path)),
  );
  if (roots.length === 0 || roots.some((path) => !tree.list(path))) {
    throw badInput(`${where}: there is no folder ${root} in ${dir}`, "Roots are relative to the project folder.");
  }
  return roots;
}

function statedVersion(options: ProjectOptions, settings: StoredSettings): PythonVersion {
  const text = options.pythonVersion ?? settings.values["python-version"];
  const version = parsePythonVersion(text ?? "");
  if (text === undefined || version !== undefined) return version;
  const where = options.pythonVersion ? "--python-version" : describeSetting(settings, "python-version");
  throw badInput(`${where}: "${text}" is not a Python version`, "Write it like 3.12 or 2.7.");
}
