import { globMatcher, matchesGlob } from "../../../formats/globs.js";
import { baseName, parentPath, pathWithin } from "../../../scan/paths.js";
import { type FileTree, namesIn } from "../../../scan/tree.js";
import { Homes } from "../sorting/homes.js";
import { isortSorter } from "../sorting/isort-order.js";
import { ruffSorter } from "../sorting/ruff-order.js";
import type { Sorter } from "../sorting/sorter.js";
import { readHooks } from "./hooks.js";
import { REORDERED, readIsort } from "./isort.js";
import { RuffSettings } from "./ruff.js";
import { type SettingsPlace, ToolFiles, ToolSettings } from "./tool-files.js";

/** A linter that complains of long lines. */
export interface LineLimit {
  tool: "ruff" | "flake8" | "pylint";
  columns: number;
}

/** What a project's linters and formatters ask of one file. */
export interface HouseStyle {
  sorters: Sorter[];
  /** Where code is wrapped. */
  width: number | undefined;
  /** Whether black or ruff lays the code out, and so would also join what fits. */
  isFormatted: boolean;
  limits: LineLimit[];
  /** Whether ruff or flake8 checks this rule. */
  checks(code: string): boolean;
}

const places = (section: string, ...files: string[]) => files.map((file): SettingsPlace => [file, section]);
const FLAKE8 = [
  ...places("flake8", ".flake8", "setup.cfg", "tox.ini"),
  ...places("tool.flake8", "pyproject.toml"),
  ...["pycodestyle", "pep8"].flatMap((section) => places(section, "setup.cfg", "tox.ini")),
];
const MAY_BE_SETTINGS = /^\.|\.(?:toml|cfg|ini)$|^pylintrc$/;
const FLAKE8_RULES = /^[EFW]\d/;
const PER_FILE = /([^\s:,]+)\s*:((?:[\s,]*[A-Z]+\d*\b)+)/g;
const PYLINT = [
  ...["FORMAT", "format", "MAIN", "MASTER"].flatMap((section) => places(section, "pylintrc", ".pylintrc")),
  ...["format", "FORMAT", "main"].flatMap((table) => places(`tool.pylint.${table}`, "pyproject.toml")),
  ...places("tool.pylint", "pyproject.toml"),
  ...["pylint.format", "pylint.FORMAT", "pylint"].flatMap((section) => places(section, "setup.cfg", "tox.ini")),
];

type Tools = { ruff: RuffSettings | undefined } & Record<
  "isort" | "black" | "flake8" | "pylint",
  ToolSettings | undefined
>;

export class HouseStyles {
  private readonly files: ToolFiles;
  private readonly homes: Homes;
  private readonly hooks: Map<string, ToolSettings>;
  private readonly byFolder = new Map<string, Tools>();

  constructor(tree: FileTree, formerPaths: readonly string[] = []) {
    this.files = new ToolFiles(tree);
    this.homes = new Homes(tree, formerPaths);
    this.hooks = readHooks(tree);
  }

  of(file: string): HouseStyle {
    const { ruff, isort, black, flake8, pylint } = this.toolsIn(parentPath(file));
    const ruffWidth = ruff && !ruff.excludes(file) ? (ruff.settings().number("line-length") ?? 88) : undefined;
    const limits: LineLimit[] = [];
    if (ruff?.checks("E501", file))
      limits.push({ tool: "ruff", columns: ruff.settings("pycodestyle").number("max-line-length") ?? ruffWidth ?? 88 });
    const flake8Checks = (code: string) => flake8 !== undefined && !flake8Ignores(flake8, code, file);
    if (flake8 && flake8Checks("E501"))
      limits.push({ tool: "flake8", columns: flake8.number("max-line-length") ?? 79 });
    if (pylint) limits.push({ tool: "pylint", columns: pylint.number("max-line-length") ?? 100 });
    const usesRuffFormat = ruffWidth !== undefined && (this.hooks.has("ruff-format") || ruff?.settings().has("format"));
    const widths = [black ? (black.number("line-length") ?? 88) : ruffWidth, ...limits.map(({ columns }) => columns)];
    const stated = widths.filter((width) => width !== undefined);
    const asksRuff = ruff?.checks("I001", file, ruff.settings().has("isort"));
    return {
      sorters: [
        ...(ruff && asksRuff ? [ruffSorter(ruff, this.homes, file)] : []),
        ...(isort && !isortSkips(isort, file) ? [isortSorter(isort, this.homes)] : []),
      ],
      width: stated.length > 0 ? Math.min(...stated) : undefined,
      isFormatted: black !== undefined || usesRuffFormat === true,
      limits,
      checks: (code) => ruff?.checks(code, file) === true || (FLAKE8_RULES.test(code) && flake8Checks(code)),
    };
  }

  private toolsIn(folder: string): Tools {
    const { files, hooks } = this;
    if (folder !== "" && !namesIn(files.tree, folder).some((name) => MAY_BE_SETTINGS.test(name)))
      return this.toolsIn(parentPath(folder));
    const withHook = (tool: string, where: readonly SettingsPlace[]) => {
      const [stated, hook] = [files.nearest(folder, where), hooks.get(tool)];
      return (stated ?? hook) && new ToolSettings(stated?.folder ?? "", { ...stated?.table, ...hook?.table });
    };
    const tools = this.byFolder.get(folder) ?? {
      ruff: RuffSettings.read(files, folder, hooks.get("ruff") ?? hooks.get("ruff-format")),
      isort: readIsort(files, folder, hooks.get("isort")) ?? (hooks.get("reorder-python-imports") && REORDERED),
      black: withHook("black", places("tool.black", "pyproject.toml")),
      flake8: withHook("flake8", FLAKE8),
      pylint: files.nearest(folder, PYLINT),
    };
    this.byFolder.set(folder, tools);
    return tools;
  }
}

function flake8Ignores(settings: ToolSettings, code: string, file: string): boolean {
  const perFile = [...(settings.text("per-file-ignores") ?? "").matchAll(PER_FILE)].flatMap(
    ([, glob = "", codes = ""]) =>
      matchesGlob(glob.replace(/^\.\//, ""), file) || matchesGlob(glob, baseName(file)) ? codes.split(/[\s,]+/) : [],
  );
  const ignored = [...settings.list("ignore"), ...settings.list("extend-ignore"), ...perFile].filter(Boolean);
  const excluded = [...settings.list("exclude"), ...settings.list("extend-exclude")];
  return ignored.some((prefix) => code.startsWith(prefix)) || isListed(excluded, settings, file);
}

function isortSkips(settings: ToolSettings, file: string): boolean {
  const globs = [...settings.list("skip-glob"), ...settings.list("extend-skip-glob")];
  return (
    isListed([...settings.list("skip"), ...settings.list("extend-skip")], settings, file) ||
    globs.some((glob) => matchesGlob(glob, file) || matchesGlob(glob, `/${file}`))
  );
}

/** By its path or its name, or by those of a folder around it. */
function isListed(globs: readonly string[], { folder }: ToolSettings, file: string): boolean {
  const matchers = globs.map((glob) => globMatcher(glob.replace(/^\.\/|\/$/g, "")));
  for (let path = pathWithin(file, folder); path !== ""; path = parentPath(path)) {
    if (matchers.some((matches) => matches(path) || matches(baseName(path)))) return true;
  }
  return false;
}
