import type { Role } from "../roles.js";

export interface Program {
  /** The role of each option's value. */
  options?: Record<string, Role>;
  /** The role of the other arguments. */
  operands?: Role;
  /** An option or subcommand that changes the role of the operands. */
  switches?: Record<string, Role>;
  /** Its first operand or `-m` names what runs, and the arguments after that are not its own. */
  isRunner?: boolean;
}

const FILE_TOOL: Program = { operands: "path" };
const COPIER: Program = { operands: "copied" };
const RUNNER: Program = { operands: "script", isRunner: true, options: { "-o": "other", "-s": "other" } };
const SERVER: Program = {
  operands: "name",
  options: {
    "-c": "path",
    "--config": "path",
    "-k": "member",
    "--worker-class": "member",
    "--logger-class": "member",
    "--call": "name",
    "--reload-dir": "path",
    "--log-config": "path",
    "-n": "other",
    "--name": "other",
    "-b": "other",
    "--bind": "other",
  },
};
const APP_OPTION: Program = { options: { "-A": "name-or-path", "--app": "name-or-path" } };
const DJANGO: Program = { options: { "--settings": "name" }, switches: { test: "name-or-path" } };
const PYTEST: Program = {
  operands: "path",
  switches: { "--pyargs": "name-or-path" },
  options: {
    "-p": "name",
    "--ds": "name",
    "--cov": "scope-or-path",
    "--ignore": "path",
    "--ignore-glob": "path",
    "--deselect": "path",
    "--typeguard-packages": "name",
    "-k": "other",
    "-m": "other",
  },
};

export const PROGRAMS: Record<string, Program> = {
  python: { operands: "script", isRunner: true, options: { "-X": "other", "-W": "other" } },
  coverage: {
    isRunner: true,
    switches: { run: "script", report: "path", html: "path", xml: "path" },
    options: { "--source": "scope-or-path", "--include": "path", "--omit": "path", "--rcfile": "path" },
  },
  pdb: RUNNER,
  cProfile: RUNNER,
  debugpy: { ...RUNNER, options: { "--listen": "other", "--connect": "other" } },
  "%run": RUNNER,
  "%load_ext": { operands: "name" },
  "%reload_ext": { operands: "name" },
  "%aimport": { operands: "name" },
  "%load": FILE_TOOL,
  uv: { switches: { run: "script" }, isRunner: true },
  pytest: PYTEST,
  "py.test": PYTEST,
  unittest: { operands: "name-or-path", options: { "-s": "path", "-t": "path", "-k": "other", "-p": "other" } },
  nosetests: { operands: "name-or-path", options: { "--cover-package": "scope" } },
  nose2: { operands: "name" },
  trial: { operands: "name-or-path" },
  doctest: FILE_TOOL,
  pydoc: { operands: "name-or-path" },
  pdoc: { operands: "name-or-path", options: { "-o": "other" } },
  stubtest: { operands: "name" },
  "mypy.stubtest": { operands: "name" },
  mypy: { operands: "path", options: { "-p": "name", "--package": "name", "-m": "name", "--module": "name" } },
  pyright: { operands: "path", options: { "--verifytypes": "name" } },
  pylint: { operands: "name-or-path", options: { "--load-plugins": "name" } },
  gunicorn: SERVER,
  uvicorn: SERVER,
  hypercorn: SERVER,
  daphne: SERVER,
  granian: SERVER,
  sanic: SERVER,
  "waitress-serve": SERVER,
  dramatiq: { operands: "name" },
  arq: { operands: "name" },
  huey_consumer: { operands: "name" },
  uwsgi: { options: { "--module": "name", "-w": "name", "--wsgi": "name", "--wsgi-file": "launched" } },
  celery: { options: { ...APP_OPTION.options, "--config": "name", "-I": "name", "--include": "name", "-Q": "other" } },
  flask: APP_OPTION,
  quart: APP_OPTION,
  faust: APP_OPTION,
  litestar: APP_OPTION,
  rq: { options: { "-c": "name", "--config": "name", "-w": "member", "--worker-class": "member" } },
  luigi: { options: { "--module": "name" } },
  "django-admin": DJANGO,
  "manage.py": DJANGO,
  fastapi: { switches: { run: "path", dev: "path" } },
  streamlit: { switches: { run: "launched" } },
  pyinstaller: { operands: "launched", options: { "--hidden-import": "name", "-n": "other", "--name": "other" } },
  "sphinx-apidoc": { operands: "path", options: { "-o": "other", "-H": "other" } },
  ...Object.fromEntries(
    "autoflake autopep8 bandit black codespell compileall cython cythonize flake8 isort py_compile pycodestyle pydocstyle pyflakes pyupgrade radon ruff vulture yapf"
      .split(" ")
      .map((name) => [name, FILE_TOOL]),
  ),
  pip: { switches: { install: "other", uninstall: "other" } },
  FROM: { operands: "other" },
  find: FILE_TOOL,
  cd: { operands: "path" },
  ...Object.fromEntries("COPY ADD cp mv ln rsync scp tar zip".split(" ").map((name) => [name, COPIER])),
};

/** Words that may stand before the program of a command. */
export const WRAPPERS: ReadonlySet<string> = new Set(
  `$ % > ! RUN CMD ENTRYPOINT exec sudo env time nohup nice xargs xvfb-run if then else do while sh bash call
   poetry pipenv pdm hatch rye pixi conda uvx pipx run`.split(/\s+/),
);

/** Environment variables that hold a reference. */
export const VARIABLES: Record<string, Role> = {
  DJANGO_SETTINGS_MODULE: "name",
  FLASK_APP: "name-or-path",
  QUART_APP: "name-or-path",
  LITESTAR_APP: "name",
  CELERY_APP: "name",
  CELERY_CONFIG_MODULE: "name",
  SCRAPY_SETTINGS_MODULE: "name",
  PYTEST_PLUGINS: "name",
  PYTHONBREAKPOINT: "member",
  APP_MODULE: "name",
  UVICORN_APP: "name",
  UWSGI_MODULE: "name",
  WSGI_APP: "name",
  ASGI_APP: "name",
};

const PYTHON =
  /^(?:(?:i?python|pypy)[\d.]*w?|py|\{(?:envpython|env_python|python)\}|[$%][({]{0,2}(?:\w{0,30}_)?(?:PYTHON\w{0,30}|PY3?|PYBIN|PYEXE)[)}%]{0,2})$/i;

/** The name under which `PROGRAMS` knows a word such as `.venv/bin/python3.12`, `@$(PYTHON)` or `$(PYTEST)`. */
export function programName(word: string): string | undefined {
  if (word.length > 300) return undefined;
  const name = (word.split(/[/\\=]/).at(-1) ?? "").replace(/^[@+!-]+/, "").replace(/\.exe$/, "");
  if (PYTHON.test(name)) return "python";
  const known = /^\$[({]?(\w+)[)}]?$/.exec(name)?.[1]?.toLowerCase() ?? name;
  return Object.hasOwn(PROGRAMS, known) ? known : undefined;
}
