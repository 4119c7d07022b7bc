import { isDottedName } from "../../python/names.js";
import { searchesOwnFolderFirst } from "../../resolve/importer.js";
import { SearchPath } from "../../resolve/search-path.js";
import { hasInit, isInitFile } from "../../scan/module-files.js";
import { baseName, isWithin, parentPath } from "../../scan/paths.js";
import { NEWEST_LISTED, StandardLibrary } from "../../scan/standard-library.js";
import { isLink, namesIn } from "../../scan/tree.js";
import { shellWord } from "../../wording.js";
import type { Problem } from "../finding.js";
import { isRunAsModule } from "../ownership.js";
import type { CheckContext, Rule } from "../rule.js";

/** Names that projects use for their own ends, and that no program expects from elsewhere. */
const HARMLESS = new Set(
  "__main__ __init__ test tests testing docs examples benchmarks scripts setup conftest".split(" "),
);

/** Top-level modules of the project with the name of a standard or installed one. */
export const shadowedModule: Rule = (context) => {
  const { resolver, files } = context;
  const { project, finder, standard } = resolver;
  const installed = new SearchPath(
    finder.defaultPath.entries.filter(
      ({ why, ...entry }) =>
        why.kind === "site-packages" && !("folder" in entry && project.roots.includes(entry.folder)),
    ),
  );
  const isOnPath = foldersOnPath(context);
  return files.flatMap((file): Problem[] => {
    const place = isInitFile(file) ? parentPath(file) : file;
    const name = baseName(place).replace(/\.py$/, "");
    if (!file.endsWith(".py") || HARMLESS.has(name) || name.includes(".") || !isDottedName(name)) return [];
    const folder = parentPath(place);
    if (!project.roots.includes(folder) && hasInit(project.tree, folder)) return [];
    const other = standard.has(name) ? undefined : finder.findTop(name, installed);
    const hidesInstalled =
      other?.file !== undefined && !isWithin(file, parentPath(other.file)) && !isOwnInstall(context, name, other.file);
    if (!(standard.has(name) || hidesInstalled) || !isOnPath(folder)) return [];
    const fix = `Rename it: pkgtree migrate --move ${shellWord(renaming(context, place, name))}`;
    const hidden = hidesInstalled ? `the installed package ${name}` : `the standard module ${name}`;
    const message = standard.precedence(name)
      ? `${place} cannot be imported as ${name}, since the interpreter's own module of that name comes first`
      : `${place} hides ${hidden}${project.roots.includes(folder) ? "" : " from the scripts and tests of this folder"}`;
    // From a root it is what every importer gets, the standard library included.
    const isError = project.roots.includes(folder) && isStillStandard(standard, name);
    return [{ severity: isError ? "error" : "warning", file, line: 1, message, fix, about: [] }];
  });
};

/** By path, unless the name leads to this module: it may lie beside a script, or lose to the interpreter's own. */
function renaming({ resolver }: CheckContext, place: string, name: string): string {
  const found = resolver.findModule(name);
  if (found?.file === place || found?.portions.includes(place)) return `${name}=NEW_NAME`;
  const [folder, suffix] = [parentPath(place) || ".", place.endsWith(".py") ? ".py" : ""];
  return `${folder}/${baseName(place)}=${folder}/NEW_NAME${suffix}`;
}

/** When the version is unknown, a name that the latest Python has dropped may be free. */
function isStillStandard(standard: StandardLibrary, name: string): boolean {
  return new StandardLibrary(standard.version ?? NEWEST_LISTED).has(name);
}

function foldersOnPath(context: CheckContext): (folder: string) => boolean {
  const { project, index } = context;
  return (folder) =>
    project.roots.includes(folder) ||
    index.inFolder(folder).some((file) => searchesOwnFolderFirst(project, file) && !isRunAsModule(context, file));
}

/** `pip install .` leaves a copy of the project itself, and records that it came from a folder. */
function isOwnInstall({ resolver: { project } }: CheckContext, name: string, installedFile: string): boolean {
  const { tree, settings } = project;
  const copy = isInitFile(installedFile) ? parentPath(installedFile) : installedFile;
  const site = parentPath(copy);
  const declared = (settings.pyproject?.table.project as { name?: unknown } | undefined)?.name;
  if (isLink(tree, copy) || String(declared).toLowerCase().replaceAll("-", "_") === name.toLowerCase()) return true;
  const records = namesIn(tree, site).filter((entry) => entry.toLowerCase().startsWith(`${name.toLowerCase()}-`));
  return records.some((record) => tree.list(`${site}/${record}`)?.entries.has("direct_url.json"));
}
