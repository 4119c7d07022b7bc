// Says why an edge is in only one of the two graphs. The first kind that fits counts; docs/benchmark.md has examples.
import { posix } from "node:path";

const COMPILED = /\.(?:so|pyd)$/;

/** `a/b` for `a/b.py`, `a/b.abi3.so` and `a/b/__init__.py`. */
function modulePath(file) {
  return file.replace(/\.[^/]*$/, "").replace(/\/__init__$/, "");
}

function fileOf({ target }) {
  return target.module?.file ?? "";
}

/** The path of the submodule that a `from` import would be, where pkgtree takes the name from the package itself. */
function hiddenPath(resolved) {
  const { name, target } = resolved;
  return target.module?.kind === "package" && !target.isModule && `${modulePath(fileOf(resolved))}/${name.name}`;
}

/** Whether pkgtree follows a name to a module, and yet gives the package that it came through. */
function isTakenForReExport({ name, target }, members) {
  return (
    target.module?.kind === "package" && !target.isModule && members.find(target.module, name.name).kind === "module"
  );
}

/** Whether an absolute import that leads out of the project would match `file` from some folder above it. */
function matchesFromInnerFolder({ statement, name, target }, file) {
  if (statement.from?.level || target.module?.origin === "project") return false;
  const written = statement.from ? [statement.from.module, `${statement.from.module}.${name.name}`] : [name.name];
  return written.some((dotted) => modulePath(file).endsWith(`/${dotted.replaceAll(".", "/")}`));
}

/** Each test gets the edge, pkgtree's reading of the importer's `imports`, `ruffs` list for it, `members` and `exists(file)`. */
export const ONLY_RUFF = {
  "A stub, where pkgtree gives the file that Python loads": ({ imported, imports }) =>
    imported.endsWith(".pyi") && imports.some((each) => modulePath(fileOf(each)) === modulePath(imported)),
  "A source file that a compiled module of the same name overrides": ({ imported, imports }) =>
    imports.some((each) => COMPILED.test(fileOf(each)) && modulePath(fileOf(each)) === modulePath(imported)),
  "The package, where the name is its compiled submodule": ({ imported, imports }) =>
    imports.some((each) => COMPILED.test(fileOf(each)) && posix.dirname(fileOf(each)) === modulePath(imported)),
  "A submodule that pkgtree wrongly takes for a re-exported module": ({ imported, imports, members }) =>
    imports.some((each) => hiddenPath(each) === modulePath(imported) && isTakenForReExport(each, members)),
  "A submodule whose name the package binds to something else": ({ imported, imports }) =>
    imports.some((each) => hiddenPath(each) === modulePath(imported)),
  "A namesake of a standard or absent module, in a folder that is not on the path": ({ imported, imports }) =>
    imports.some((each) => matchesFromInnerFolder(each, imported)),
};

export const ONLY_OURS = {
  "From a Cython file, which ruff does not read": ({ importer }) => /\.(?:pyx|pxd|pxi)$/.test(importer),
  "To a compiled module or its Cython source": ({ imported }) =>
    COMPILED.test(imported) || /\.p(?:yx|xd)$/.test(imported),
  "To the package of a submodule that pkgtree wrongly takes for a re-exported module": ({
    imported,
    imports,
    members,
    ruffs = [],
  }) =>
    imports.some(
      (each) =>
        fileOf(each) === imported &&
        isTakenForReExport(each, members) &&
        ruffs.some((file) => modulePath(file) === hiddenPath(each)),
    ),
  "To a package that binds its submodule's name to something else": ({ imported, imports, ruffs = [] }) =>
    imports.some((each) => fileOf(each) === imported && ruffs.some((file) => modulePath(file) === hiddenPath(each))),
  "Through a `sys.path` edit or the importer's own folder": ({ imported, imports }) =>
    imports.some((each) => fileOf(each) === imported && each.target.module.base !== ""),
  "A relative import in a folder without `__init__.py`": ({ importer, imported, imports, exists }) =>
    !exists(`${posix.dirname(importer)}/__init__.py`) &&
    imports.some((each) => fileOf(each) === imported && each.statement.from?.level > 0),
};

export const UNEXPLAINED = "Unexplained";

export function kindOf(kinds, edge) {
  return Object.keys(kinds).find((kind) => kinds[kind](edge)) ?? UNEXPLAINED;
}
