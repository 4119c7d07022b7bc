// For each backend, random settings for a project's layout.

const pathOf = (name) => name.replaceAll(".", "/");
const isTop = (name) => !name.includes(".");
const list = (items) => `[${items.map((item) => JSON.stringify(item)).join(", ")}]`;

/** Lines of `key = value`, without those whose value is missing or an empty list. */
function assignments(settings, spell = (value) => (Array.isArray(value) ? list(value) : JSON.stringify(value))) {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined && value.length !== 0);
  return given.map(([key, value]) => `${key} = ${spell(value)}`);
}

function table(name, settings, spell) {
  const lines = assignments(settings, spell);
  return lines.length > 0 ? `\n[${name}]\n${lines.join("\n")}\n` : "";
}

function pyproject(backend, tables, { version = 'version = "1"', requires = [] } = {}) {
  const head = `[build-system]\nrequires = ${list(requires)}\nbuild-backend = "${backend}"\n`;
  return `${head}\n[project]\nname = "shop"\ndescription = "A shop."\n${version}\n${tables.join("")}`;
}

/** Patterns of many kinds that match some of the project. */
function globs(dice, { root, packages, paths }, count = 2) {
  const folder = () => root + pathOf(dice.pick(packages));
  const kinds = [
    () => dice.pick(paths),
    () => `${folder()}/*.py`,
    () => `${folder()}/**/*.${dice.pick(["html", "json", "txt", "mo"])}`,
    () => `${root}shop/*/*.${dice.pick(["py", "json"])}`,
    () => `${root + pathOf(packages.at(-1))}`,
    () => dice.pick(["tests", "docs", "**/tests", "**/test_*.py", "**/*.txt", "tests/*.py"]),
  ];
  return Array.from({ length: dice.below(count + 1) }, () => dice.pick(kinds)()).filter(
    (glob) => !glob.endsWith("shop/__init__.py"),
  );
}

function topPaths(dice, { root, packages, modules }) {
  return [...packages.filter(isTop), ...dice.some(modules.filter(isTop)).map((name) => `${name}.py`)].map(
    (path) => root + path,
  );
}

function manifest(dice, layout) {
  const folder = () => layout.root + pathOf(dice.pick(layout.packages));
  const lines = [
    `graft ${folder()}`,
    `recursive-include ${folder()} *.html *.json`,
    `include ${layout.root}shop/*/*.json ${layout.root}shop/*.txt`,
    "global-include *.txt",
    "graft tests",
    `prune ${folder()}/templates`,
    `recursive-exclude ${folder()} *.txt`,
    "global-exclude *.mo",
  ];
  return dice.oneIn(2) ? { "MANIFEST.in": `${dice.some(lines, 3).join("\n")}\n` } : {};
}

function setuptoolsChoices(dice, { root, packages, modules }) {
  const patterns = ["*.json", "templates/*.html", "templates/**/*", "*/*.json", "mail/templates/*.html", "*.txt"];
  const data = (count) =>
    Object.fromEntries(
      dice.some(["*", ...packages], count).map((name) => [name, [dice.pick(patterns), ...dice.some(patterns, 5)]]),
    );
  const mode = dice.pick(["listed", "listed", "found", "found", "discovered"]);
  const search = {
    where: root ? "src" : undefined,
    include: dice.pick([[], ["shop*"], ["shop", "shop.*"], packages]),
    exclude: dice.some(["tests", "tests.*", "*.tests", "*.tests.*", "docs*", `${packages.at(-1)}*`], 4),
  };
  return {
    packages: mode === "listed" ? ["shop", ...packages.slice(1).filter(() => !dice.oneIn(5))] : undefined,
    search: mode === "found" ? search : undefined,
    modules: mode === "discovered" ? [] : dice.some(modules.filter(isTop)),
    folders:
      root && mode !== "discovered"
        ? mode === "listed" && dice.oneIn(4)
          ? Object.fromEntries(packages.filter(isTop).map((name) => [name, `src/${name}`]))
          : { "": "src" }
        : {},
    data: data(3),
    excludedData: data(8),
    includesData: dice.pick([undefined, true, false]),
  };
}

function quotedKeys(entries) {
  return Object.fromEntries(
    Object.entries(entries).map(([key, value]) => [/^\w+$/.test(key) ? key : `"${key}"`, value]),
  );
}

function setuptoolsToml(dice, { packages, search, modules, folders, data, excludedData, includesData }) {
  const tables = [
    table("tool.setuptools", { packages, "py-modules": modules, "include-package-data": includesData }),
    search
      ? table("tool.setuptools.packages.find", {
          ...search,
          where: search.where && [search.where],
          namespaces: dice.oneIn(2),
        })
      : "",
    table("tool.setuptools.package-dir", quotedKeys(folders)),
    table("tool.setuptools.package-data", quotedKeys(data)),
    table("tool.setuptools.exclude-package-data", quotedKeys(excludedData)),
  ];
  const dynamic = dice.oneIn(3) ? [table("tool.setuptools.dynamic.version", { attr: "shop.__version__" })] : [];
  const version = dynamic.length > 0 ? 'dynamic = ["version"]' : undefined;
  return {
    "pyproject.toml": pyproject("setuptools.build_meta", [...tables, ...dynamic], {
      version,
      requires: dice.some(["setuptools-scm"], 4),
    }),
  };
}

function setuptoolsCfg(dice, { packages, search, modules, folders, data, excludedData, includesData }) {
  const separator = dice.pick([", ", "\n    "]);
  const spell = (value) =>
    Array.isArray(value) ? (separator === ", " ? "" : separator) + value.join(separator) : value;
  const options = {
    packages: search ? dice.pick(["find:", "find_namespace:"]) : packages,
    py_modules: modules,
    package_dir: Object.entries(folders)
      .map((pair) => `\n    ${pair.join(" = ").trim()}`)
      .join(""),
    include_package_data: includesData,
  };
  const tables = {
    metadata: { name: "shop", version: "1" },
    options,
    "options.packages.find": search ?? {},
    "options.package_data": data,
    "options.exclude_package_data": excludedData,
  };
  return {
    "setup.cfg": Object.entries(tables)
      .map(([name, settings]) => table(name, settings, spell))
      .join(""),
  };
}

function setuptoolsScript(dice, { packages, search, modules, folders, data, excludedData, includesData }) {
  const dict = (entries) =>
    Object.keys(entries).length > 0 ? JSON.stringify(entries).replace('"*":', '"":') : undefined;
  const finder = dice.pick(["find_packages", "find_namespace_packages"]);
  const settings = {
    packages: search
      ? `${finder}(${assignments(search).join(", ")})`
      : packages && list(packages).replace('"shop"', dice.pick(['"shop"', "NAME"])),
    py_modules: modules.length > 0 ? list(modules) : undefined,
    package_dir: dict(folders),
    package_data: dict(data),
    exclude_package_data: dict(excludedData),
    include_package_data: includesData ? "True" : undefined,
  };
  const call = ["name=NAME", 'version="1"', ...assignments(settings, String)].join(dice.pick([", ", ",\n    "]));
  return {
    "setup.py": `from setuptools import find_namespace_packages, find_packages, setup\nNAME = "shop"\nsetup(\n    ${call}\n)\n`,
  };
}

/** Some of the settings in `setup.py`, and the rest in `setup.cfg`. */
function setuptoolsSplit(dice, choices) {
  const none = { modules: [], folders: {}, data: {}, excludedData: {} };
  const { modules, data } = choices;
  return {
    ...setuptoolsScript(dice, { ...none, modules, data }),
    ...setuptoolsCfg(dice, { ...choices, modules: [], data: {} }),
  };
}

function setuptools(dice, layout) {
  const write = dice.pick([setuptoolsToml, setuptoolsToml, setuptoolsCfg, setuptoolsScript, setuptoolsSplit]);
  return { ...write(dice, setuptoolsChoices(dice, layout)), ...manifest(dice, layout) };
}

function hatch(dice, layout) {
  const { root } = layout;
  const sources = root ? ["src"] : undefined;
  const selection = dice.pick([
    {},
    { packages: topPaths(dice, layout) },
    { "only-include": topPaths(dice, layout), sources },
    {
      include: [dice.pick([`${root}shop`, `/${root}shop/**/*.py`, `${root}shop/*.py`]), ...globs(dice, layout)],
      sources,
    },
  ]);
  const wheel = {
    ...selection,
    exclude: globs(dice, layout, 1),
    artifacts: dice.some(["*.mo", `${root}shop/local.py`], 4),
  };
  const forced =
    layout.paths.includes("docs/index.txt") && dice.oneIn(4) ? { '"docs/index.txt"': "shop/help.txt" } : {};
  const common = dice.oneIn(4);
  const tables = [
    table(common ? "tool.hatch.build" : "tool.hatch.build.targets.wheel", wheel),
    table("tool.hatch.build.targets.wheel.force-include", forced),
    common
      ? ""
      : table("tool.hatch.build.targets.sdist", {
          include: dice.pick([[], [`/${root}shop`, "/tests"]]),
          exclude: globs(dice, layout, 1),
        }),
  ];
  const version = dice.oneIn(2) ? 'dynamic = ["version"]' : undefined;
  return {
    "pyproject.toml": pyproject(
      "hatchling.build",
      [...tables, version ? table("tool.hatch.version", { path: `${root}shop/__init__.py` }) : ""],
      { version },
    ),
  };
}

function poetry(dice, layout) {
  const { root } = layout;
  const paths = dice.pick([[], topPaths(dice, layout), [`${root}shop/**/*.py`]]);
  const entries = paths.map((path) => ({ include: path.slice(root.length), from: root ? "src" : undefined }));
  const inline = (entry) => `{ ${assignments(entry).join(", ")} }`;
  const included = globs(dice, layout).map((path) =>
    dice.pick([JSON.stringify(path), inline({ path, format: ["sdist", "wheel"] })]),
  );
  const hasHeaders = dice.oneIn(4);
  const settings = {
    packages: hasHeaders ? [] : entries.map(inline),
    include: included,
    exclude: globs(dice, layout, 1).map((glob) => JSON.stringify(glob)),
  };
  const headers = hasHeaders ? entries.map((entry) => table("[tool.poetry.packages]", entry)) : [];
  return {
    "pyproject.toml": pyproject("poetry.core.masonry.api", [
      table("tool.poetry", settings, (items) => `[${items.join(", ")}]`),
      ...headers,
    ]),
  };
}

function flit(dice, layout) {
  const tables = [
    table("tool.flit.module", { name: dice.pick([undefined, "shop"]) }),
    table("tool.flit.sdist", { include: globs(dice, layout), exclude: globs(dice, layout, 1) }),
  ];
  return {
    "pyproject.toml": pyproject("flit_core.buildapi", tables, {
      version: dice.pick([undefined, 'dynamic = ["version"]']),
    }),
  };
}

function pdm(dice, layout) {
  const includes = dice.pick([[], [], topPaths(dice, layout), [`${layout.root}shop/**/*.py`, ...globs(dice, layout)]]);
  const settings = { includes, excludes: globs(dice, layout, 1), "source-includes": dice.some(["tests", "docs/"], 3) };
  return { "pyproject.toml": pyproject("pdm.backend", [table("tool.pdm.build", settings)]) };
}

function uv(dice, layout) {
  const settings = {
    "module-name": dice.pick([undefined, "shop", layout.packages.filter(isTop)]),
    "module-root": layout.root ? undefined : ".",
    "source-include": dice.some(["tests/**", "docs/*.txt"]),
    "source-exclude": globs(dice, layout, 1),
    "wheel-exclude": globs(dice, layout, 1),
  };
  return { "pyproject.toml": pyproject("uv_build", [table("tool.uv.build-backend", settings)]) };
}

export const SETTINGS = { setuptools, Hatch: hatch, Poetry: poetry, Flit: flit, PDM: pdm, uv };
