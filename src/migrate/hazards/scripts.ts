import { topName } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isTestFile } from "../../scan/module-files.js";
import { baseName, parentPath } from "../../scan/paths.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";

/** Running a file by its path puts its own folder on the path and gives it no package, which a move can break. */
export function scriptNotes(
  map: ModuleMap,
  final: Resolver,
  touched: Iterable<string>,
  keptByShim: (file: string) => boolean,
): Note[] {
  const { before, relocation } = map;
  return [...touched].flatMap((file): Note[] => {
    const facts = before.project.sources.get(file);
    if (!(facts.hasMainGuard || facts.hasShebang) || isTestFile(file) || keptByShim(file)) return [];
    const path = relocation.newPath(file);
    const { name, base } = final.importerOf(path);
    const ranByPath = runsByPath(
      before,
      file,
      facts.imports.some(({ from }) => (from?.level ?? 0) > 0),
    );
    const isRelative = final.project.sources.get(path).imports.some(({ from }) => (from?.level ?? 0) > 0);
    const breaks = ranByPath && !runsByPath(final, path, isRelative);
    const isDirect = relocation.pathMoves.has(file) || baseName(file) === "__main__.py";
    // A module of a package with a main guard is mostly trying itself out, and nobody has its name in a command.
    const isRunByName =
      facts.hasShebang || baseName(file) === "__main__.py" || !before.importerOf(file).name.includes(".");
    if (!breaks && !(path !== file && isDirect && isRunByName)) return [];
    const line = facts.source.lineOf(Math.max(0, facts.source.bytes.lastIndexOf("__main__")));
    const command =
      file.endsWith(".py") && name.includes(".") ? `python -m ${name.replace(/\.__main__$/, "")}` : `python ${path}`;
    const roots = final.project.roots;
    const advice =
      command.includes(" -m ") || !breaks
        ? `run it as ${command}${base ? ` with ${base}/ on the path` : ""}`
        : `put ${roots[0] || "the project folder"} on PYTHONPATH`;
    return [
      {
        kind: "script",
        file,
        line,
        message: path === file ? `python ${file} no longer finds its imports` : `this script moves to ${path}`,
        advice,
        cause: "run",
      },
    ];
  });
}

/** Whether every project module that a script imports is found without a root on the path. */
function runsByPath(resolver: Resolver, file: string, isRelative: boolean): boolean {
  const folder = parentPath(file);
  const isReachable = (top: string, base: string | undefined) =>
    base === folder ||
    resolver.editor.sysPathEditsOf(file).length > 0 ||
    resolver.project.tree.list(folder)?.entries.has(`${top}.py`) ||
    resolver.project.tree.list(folder)?.entries.get(top) === "folder";
  return (
    !isRelative &&
    resolver
      .importsOf(file)
      .every(
        ({ statement, name, target }) =>
          target.status !== "found" ||
          target.module.origin !== "project" ||
          isReachable(topName(statement.from?.module ?? name.name), target.module.base),
      )
  );
}
