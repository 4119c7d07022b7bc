import type { Role } from "../roles.js";

/** Beyond the roles that commands share: values with a small syntax of their own. */
export type SettingRole = Role | "command" | "pytest-options" | "entry-point" | "path-filters";

type Keys = Partial<Record<SettingRole, string>>;

/** For each tool, the last key of the settings that have each role. Those that select are in `known-patterns.ts`. */
export const TOOL_SETTINGS: Record<string, Keys> = {
  project: { path: "readme file license-files", name: "import-names", other: "name keywords description" },
  "build-system": { name: "build-backend" },
  metadata: { other: "name keywords description" },
  setuptools: { name: "attr", path: "file" },
  "setuptools-scm": { path: "write-to version-file" },
  versioneer: { path: "versionfile-source" },
  poetry: { path: "readme script build", other: "name" },
  hatch: { "rooted-path": "path version-file" },
  flit: { path: "description-file" },
  pdm: { path: "path write-to", name: "call getter" },
  maturin: { name: "module-name", path: "include exclude" },
  mypy: { name: "modules untyped-calls-exclude", "name-or-path": "plugins" },
  pytest: { name: "django-settings-module", "pytest-options": "addopts" },
  coverage: { name: "plugins" },
  ruff: {
    path: "namespace-packages",
    name: "typing-modules logger-objects banned-module-level-imports runtime-evaluated-base-classes runtime-evaluated-decorators extend-immutable-calls ignore-decorators property-decorators classmethod-decorators staticmethod-decorators exempt-modules",
  },
  pylint: { name: "load-plugins extension-pkg-allow-list extension-pkg-whitelist" },
  pyright: { path: "root" },
  basedpyright: { path: "root" },
  tach: { scope: "path depends-on cannot-depend-on visibility from" },
  "django-stubs": { name: "django-settings-module" },
  towncrier: { name: "package" },
  bumpversion: { path: "filename glob" },
  commitizen: { path: "version-files" },
  "semantic-release": { path: "version-variable version-variables" },
  nosetests: { scope: "cover-package" },
  mkdocs: { path: "hooks watch scripts", name: "preload-modules" },
  uwsgi: { name: "module wsgi", launched: "wsgi-file" },
  alembic: { path: "script-location version-locations" },
  jobs: { path: "working-directory", "path-filters": "filters" },
  configurations: { name: "module", launched: "program" },
};

/** Keys that mean the same in any file. */
export const COMMON_SETTINGS: Keys = {
  command:
    "run cmd command commands commands-pre commands-post entrypoint entry args script before-script after-script install shell test-command execstart execstartpre execstartpost execstop execreload startcommand",
  handler: "handler app-function exception-handler",
  name: "django-settings",
  member: "class () -target- factory callable formatter-class",
  copied: "volumes",
  other: "image deps dependencies requires install-requires setup-requires tests-require additional-dependencies",
};

/** Tables whose values all have one role, whatever the keys. The first that fits decides. */
export const TABLES: [path: RegExp, role: SettingRole][] = [
  [
    /^(?:project|poetry|flit|setuptools)\.(?:(?:gui-)?scripts\.|entry-?points|plugins\.|cmdclass)|^entry-points\./,
    "entry-point",
  ],
  [/^(?:project|poetry|setuptools)\.(?:.*dependencies|extras|urls)|^dependency-groups\./, "other"],
  [
    /^(?:hatch\.envs\..*scripts|pdm\.scripts|rye\.scripts|poe\.tasks|taskipy\.tasks|(?:pixi\.)?tasks|scripts)\.[^.]*$/,
    "command",
  ],
  [/^coverage\.paths\./, "path"],
  [/^settings\.default$/, "name"],
];

/** Tables whose keys are references. */
export const KEYED_TABLES: Record<string, Role> = {
  "force-include": "copied",
  "banned-api": "name",
};

/** INI sections whose names hold references. */
export const SECTION_NAMES: [prefix: RegExp, role: Role][] = [[/^bumpversion:(?:file|glob)[^:]*:/, "path"]];

/** Files that hold one tool's settings without naming it. */
export const TOOL_FILES: [path: RegExp, tool: string][] = [
  [/(?:^|\/)\.coveragerc(?:\.toml)?$/, "coverage"],
  [/(?:^|\/)\.?ruff\.toml$/, "ruff"],
  [/(?:^|\/)\.?pylintrc(?:\.toml)?$/, "pylint"],
  [/(?:^|\/)\.isort\.cfg$/, "isort"],
  [/(?:^|\/)pyrightconfig\.json$/, "pyright"],
  [/(?:^|\/)hatch\.toml$/, "hatch"],
  [/(?:^|\/)ty\.toml$/, "ty"],
  [/(?:^|\/)pyrefly\.toml$/, "pyrefly"],
  [/(?:^|\/)tach\.toml$/, "tach"],
  [/(?:^|\/)importlinter\.toml$/, "importlinter"],
  [/(?:^|\/)pkgtree\.toml$/, "pkgtree"],
  [/(?:^|\/)mkdocs[\w.-]*\.ya?ml$/, "mkdocs"],
  [/(?:^|\/)\.editorconfig$/, "editorconfig"],
  [/(?:^|\/)\.pre-commit-config\.ya?ml$/, "pre-commit"],
  [/(?:^|\/)\.?codecov\.ya?ml$/, "codecov"],
  [/(?:^|\/)\.github\/labeler\.ya?ml$/, "labeler"],
  [/(?:^|\/)codeql[\w-]*config\.ya?ml$/, "codeql"],
  [/gitlab-ci\.ya?ml$|(?:^|\/)\.gitlab\/.*\.ya?ml$/, "gitlab"],
];
