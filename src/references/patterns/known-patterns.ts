import type { Role } from "../files/roles.js";
import * as D from "./dialects.js";
import type { Dialect, Traits } from "./selection.js";

export interface PatternSetting extends Traits {
  /** For notes, where its key will not do. Settings that are ranked together share it. */
  name?: string;
  /** What an entry with no wildcard is. By default a path, or a package with all inside it. */
  role?: Role;
  /** What divides the entries of one string. By default, a comma. Where it is given, a lone string stays a string. */
  divider?: string;
  /** Where the entries stand, if they are not simply the values. */
  form?:
    | "keys"
    | "section"
    | "braced-section"
    | "files-with-codes"
    | "layers"
    | "exposed"
    | "imports"
    | "warning-filters"
    | "singular";
}

const ALL_FILES: PatternSetting = { concerns: "all" };
const TESTS: PatternSetting = { concerns: "tests", divider: " " };
const TOP_NAMES: PatternSetting = { role: "top-name", mayGrow: true };
const LOGGERS: PatternSetting = {
  name: "the loggers",
  role: "logger",
  concerns: "loggers",
  isFixed: true,
  isRanked: true,
};
const ON_LINES = "\n    ";
const ROOT_PACKAGES: PatternSetting = { ...TOP_NAMES, name: "the root packages", divider: ON_LINES };
const BY_NAME = "check that pytest should find it by its path, and not by a name that fits";

/** Settings that select files or modules, by their dotted path with the tool first. The first row that fits decides. */
export const PATTERN_SETTINGS: [path: RegExp, dialect: Dialect, traits?: PatternSetting][] = [
  [/^on\.[\w-]+\.paths$/, D.GITHUB_FILTER, ALL_FILES],
  [/^on\.[\w-]+\.paths-ignore$/, { ...D.GITHUB_FILTER, negates: false }, ALL_FILES],
  [/^gitlab\..*\.changes(?:\.paths)?$/, D.GLOBS, ALL_FILES],
  [/^(?:trigger|pr)\.paths\.(?:include|exclude)$/, D.PATHS, ALL_FILES],
  [/^pipelines\..*\.changesets\.(?:in|ex)cludepaths$/, D.GLOBS, ALL_FILES],
  [/^(?:paths-filter|labeler)\.(?!.*-branch$)/, D.GLOBS, ALL_FILES],
  [/^codeql\.paths(?:-ignore)?$/, D.PATHS],
  [/^codecov\.(?:ignore|.*\.paths)$/, D.PATHS_WITH_NEGATION],
  [/^pre-commit\.(?:repos\.hooks\.)?(?:files|exclude)$/, D.SEARCHED_EXPRESSION, ALL_FILES],

  [/^ruff\.(?:extend-)?exclude$/, D.RUFF_EXCLUDE],
  [/^ruff\.(?:(?:extend-)?include|\w+\.exclude)$/, D.RUFF_FILES],
  [/^ruff\.(?:lint\.)?(?:(?:extend-)?per-file-ignores|per-file-target-version)\./, D.RUFF_PER_FILE, { form: "keys" }],
  [/^(?:ruff\..*|isort\.)known-(?:first-party|local-folder)$/, D.TOP_PACKAGES, TOP_NAMES],
  [/^isort\.(?:extend-)?skip$/, D.ISORT_SKIP],
  [/^isort\.(?:extend-)?skip-glob$/, D.FNMATCH],
  [/^black\.(?:include|(?:extend-|force-)?exclude)$/, D.BLACK_EXPRESSION],
  [/^(?:flake8|pycodestyle)\.(?:extend-)?exclude$/, D.FLAKE8_EXCLUDE],
  [/^flake8\.filename$/, D.FLAKE8_FILES],
  [/^flake8\.per-file-ignores$/, D.FLAKE8_FILES, { form: "files-with-codes", isRanked: true }],
  [/^flake8\.application-import-names$/, D.TOP_PACKAGES, TOP_NAMES],
  [/^pylint\.(?:.*\.)?ignore$/, D.BASE_NAMES, { role: "other" }],
  [/^pylint\.(?:.*\.)?ignore-paths$/, D.PYLINT_PATHS, { divider: "," }],
  [/^pylint\.(?:.*\.)?ignored-modules$/, D.PACKAGES],
  [/^codespell\.skip$/, D.FNMATCH, { concerns: "all", divider: "," }],
  [/^(?:vulture\.paths|bandit\.targets|mutmut\.paths-to-mutate|interrogate\.exclude)$/, D.PATHS],
  [/^(?:vulture\.exclude|bandit\.exclude-dirs)$/, D.FNMATCH],
  [/^editorconfig\./, D.EDITORCONFIG, { concerns: "all", form: "braced-section" }],
  [/^sonar\.(?:sources|tests|(?:\w+\.)?(?:ex|in)clusions)$/, D.PATHS],

  [/^mypy-[^.]*/, D.MYPY_MODULES, { form: "section" }],
  [/^mypy\.overrides\.module$/, D.MYPY_MODULES],
  [/^mypy\.packages$/, D.PACKAGES],
  [/^mypy\.files$/, D.PATHS],
  [/^mypy\.exclude$/, D.MYPY_EXCLUDE],
  [/^(?:based)?pyright\.(?:include|exclude|ignore|strict)$/, D.PATHS],
  [/^ty\.(?:src|overrides)\.(?:include|exclude)$/, D.PATHS],
  [/^pyrefly\.(?:project-(?:in|ex)cludes|sub-config\.matches)$/, D.PATHS],

  [/^coverage\.\w+\.(?:omit|include)$/, D.COVERAGE_FILES],
  [/^coverage\.run\.source$/, D.PACKAGES_OR_FOLDERS, { role: "scope-or-path" }],
  [/^coverage\.run\.source-pkgs$/, D.PACKAGES],
  [/^coverage\.run\.source-dirs$/, D.PATHS],
  [/^pytest\.(?:ini-options\.)?testpaths$/, D.PATHS, TESTS],
  [/^pytest\.(?:ini-options\.)?norecursedirs$/, D.PYTEST_FOLDERS, TESTS],
  [/^pytest\.(?:ini-options\.)?filterwarnings$/, D.WARNING_MODULES, { form: "warning-filters" }],
  [/^pytest\.(?:ini-options\.)?python-files$/, D.PYTEST_FILES, { divider: " ", role: "other", remark: BY_NAME }],

  [/^logger-[^.]*\.qualname$/, D.PACKAGES, LOGGERS],
  [/(?:^|\.)loggers\./, D.PACKAGES, { ...LOGGERS, form: "keys" }],

  [/^(?:importlinter|pkgtree)\.root-package$/, D.TOP_PACKAGES, { ...ROOT_PACKAGES, form: "singular" }],
  [/^(?:importlinter|pkgtree)\.root-packages$/, D.TOP_PACKAGES, ROOT_PACKAGES],
  [
    /^(?:importlinter|pkgtree)\..*\.(?:(?:source|forbidden|protected)-modules|allowed-importers|packages-with-private-modules)$/,
    D.PACKAGES,
    { divider: ON_LINES },
  ],
  [/^(?:importlinter|pkgtree)\..*\.(?:modules|ancestors|skip-descendants|containers)$/, D.PACKAGES, { isFixed: true }],
  [/^(?:importlinter|pkgtree)\..*\.layers$/, D.PACKAGES, { isFixed: true, form: "layers" }],
  [/^(?:importlinter|pkgtree)\..*\.(?:ignored?|allowed)-imports$/, D.MODULES, { isFixed: true, form: "imports" }],
  [/^tach\.modules\.paths?$/, D.PACKAGES, { name: "the modules of tach", isFixed: true, isRanked: true }],
  [/^tach\.interfaces\.expose$/, D.MODULES, { form: "exposed" }],
  [/^(?:tach|pkgtree)\.exclude$/, D.GITIGNORE_LIKE],
];

/** A tool that checks more than it did says so itself. */
const CHECKED: PatternSetting = { mayGrow: true };

/** Arguments that select: the operands of a program, or the values of the option after its name. */
export const PATTERN_ARGUMENTS: [command: RegExp, dialect: Dialect, traits?: PatternSetting][] = [
  [
    /^(?:autoflake|autopep8|bandit|black|flake8|isort|mypy|pycodestyle|pydocstyle|pyflakes|pyright|ruff|vulture|yapf)$/,
    D.PATHS,
    CHECKED,
  ],
  [/^pylint$/, D.PACKAGES_OR_FOLDERS, CHECKED],
  [/^mypy (?:-p|--package)$/, D.PACKAGES, CHECKED],
  [/^py\.?test$/, D.PATHS, { ...CHECKED, concerns: "tests" }],
  [/^py\.?test --ignore$/, D.PATHS, { concerns: "tests" }],
  [/^py\.?test --ignore-glob$/, D.FNMATCH, { concerns: "tests" }],
  [/^py\.?test --cov$/, D.PACKAGES_OR_FOLDERS],
  [/^coverage --source$/, D.PACKAGES_OR_FOLDERS, { divider: "," }],
  [/^coverage --(?:omit|include)$/, D.COVERAGE_FILES, { divider: "," }],
];

/** Files in which each line is a pattern, perhaps with what holds for it. */
export const PATTERN_FILES: [name: RegExp, dialect: Dialect, traits: Traits & { isAnchored?: boolean }][] = [
  [/^CODEOWNERS$/, D.CODEOWNERS, { concerns: "all", takesOutcomes: true }],
  [/^\.gitattributes$/, D.GITATTRIBUTES, { concerns: "all" }],
  [/\.(?:docker|container)ignore$/, D.PATHS_WITH_NEGATION, { concerns: "all", isAnchored: true }],
  [/^\.(?:gcloud|eb|vercel|func|slug|semgrep)ignore$/, D.GITIGNORE_LIKE, { concerns: "all" }],
];
