import { topName } from "../../python/names.js";
import { BuildFolder } from "../../scan/builds/build-folder.js";
import { interpreterOf } from "../../scan/environment.js";
import { isOutside, isWithin, joinPath } from "../../scan/paths.js";
import { readSiteAdditions } from "../../scan/site-packages.js";
import { optionalText } from "../../scan/text-file.js";
import { kindOf, namesIn } from "../../scan/tree.js";
import { shellWord } from "../../wording.js";
import type { ModuleMap } from "../moves/module-map.js";
import { homeOf } from "../moves/move-rule.js";
import type { Note } from "../note.js";

type Staleness = Pick<Note, "file" | "line" | "message">;

/** What an install or an earlier build has copied, and only installing or building again brings up to date. */
export function staleInstallNotes(map: ModuleMap): Note[] {
  const { dir, tree, members } = map.before.project;
  if (map.relocation.rules.length === 0) return [];
  return ["", ...members.map(({ folder }) => folder)].flatMap((path) => {
    const folder = new BuildFolder(dir, tree, path);
    const installed = installNotes(map, folder);
    return [...(installed.length > 0 ? installed : eggNotes(map, folder)), ...leftoverNotes(map, folder)];
  });
}

function installNotes(map: ModuleMap, folder: BuildFolder): Note[] {
  const { tree, environment } = map.before.project;
  const plain = (name = "") => name.toLowerCase().replace(/[-_.]+/g, "_");
  const name = environment && plain(folder.name.values[0]);
  return (name ? (environment?.sitePackages ?? []) : []).flatMap((site) => {
    const record = namesIn(tree, site).find(
      (entry) => entry.endsWith(".dist-info") && plain(entry.split("-")[0]) === name,
    );
    const stale = record && (staleEntryPoints(map, `${site}/${record}`) ?? staleMapping(map, site, folder));
    if (!stale) return [];
    const installer = optionalText(tree, `${site}/${record}/INSTALLER`) ?? "";
    const place = isOutside(stale.file) ? folder.name.place : {};
    return { kind: "packaging", ...stale, ...place, advice: adviceFor(map, folder, installer) };
  });
}

/** `setup.py develop` keeps its metadata beside the code. */
function eggNotes(map: ModuleMap, folder: BuildFolder): Note[] {
  const { tree, roots } = map.before.project;
  const places = new Set([folder.path, ...roots.filter((root) => isWithin(root, folder.path))]);
  return [...places].flatMap((root) =>
    namesIn(tree, root).flatMap((name): Note[] => {
      const stale = name.endsWith(".egg-info") ? staleEntryPoints(map, joinPath(root, name)) : undefined;
      return stale ? [{ kind: "packaging", ...stale, advice: adviceFor(map, folder, "") }] : [];
    }),
  );
}

function staleEntryPoints(map: ModuleMap, metadata: string): Staleness | undefined {
  const file = `${metadata}/entry_points.txt`;
  const index = (optionalText(map.before.project.tree, file) ?? "").split("\n").findIndex((line) => {
    const name = /=\s*([\w.]+)/.exec(line)?.[1];
    const module = name && map.before.findModule(name);
    return module && map.newName(module) !== name;
  });
  return index < 0 ? undefined : { file, line: index + 1, message: "the installed entry points still hold old names" };
}

/** An editable install puts folders on the path, or maps each top-level name to its place, or links to each file. */
function staleMapping(map: ModuleMap, site: string, folder: BuildFolder): Staleness | undefined {
  const { dir, tree } = map.before.project;
  const { folders, mappings } = readSiteAdditions(dir, tree, site);
  const exposed = [...mappings, ...folders.map(({ folder: path, pthFile }) => ({ path, pthFile }))].filter(({ path }) =>
    isWithin(path, folder.path),
  );
  const covers = (path: string, file: string) => isWithin(file, path) || file === `${path}.py`;
  for (const { rule, from, to } of map.relocation.pathMoves.values()) {
    const linked = exposed.find(
      ({ path }) => path.includes("__editable__") && kindOf(tree, `${path}/${topName(rule.from)}`),
    );
    const old = linked ?? exposed.find(({ path }) => covers(path, from));
    const isStillFound =
      !linked && exposed.some(({ path }) => covers(path, to) && map.relocation.newPath(path) === path);
    if (old && !isStillFound && isWithin(to, folder.path))
      return { file: old.pthFile, line: 1, message: `the editable install will not find ${rule.to}` };
  }
  return undefined;
}

/** The command is run in the project's folder. */
function adviceFor({ before: { project } }: ModuleMap, folder: BuildFolder, installer: string): string {
  const path = shellWord(folder.path === "" ? "." : `./${folder.path}`);
  const { environment, tree } = project;
  const python = environment ? shellWord(interpreterOf(tree, environment)) : "python";
  const uv = kindOf(tree, "uv.lock")
    ? `uv sync --reinstall-package ${shellWord(folder.name.values[0] ?? "")}`
    : `uv pip install --python ${python} --no-deps -e ${path}`;
  const commands: Record<string, string> = {
    uv,
    poetry: `poetry -C ${path} install --only-root`,
    pdm: `pdm sync -p ${path}`,
  };
  const tool = /^(?:uv|poetry|pdm)\b/.exec(installer.toLowerCase())?.[0] ?? "";
  return `install the project again: ${commands[tool] ?? `${python} -m pip install --no-deps -e ${path}`}`;
}

/** setuptools packs all that lies in `build/lib`, whether or not it still has a source. */
function leftoverNotes({ relocation }: ModuleMap, folder: BuildFolder): Note[] {
  const libraries = folder.namesIn("build").filter((name) => /^lib(?:\.|$)/.test(name));
  const copies = libraries.flatMap((name) =>
    relocation.rules.map(
      ({ from, module }) =>
        `build/${name}/${from.replaceAll(".", "/")}${homeOf(module)?.endsWith(".py") ? ".py" : "/__init__.py"}`,
    ),
  );
  const copy = copies.find((path) => folder.isFile(path));
  const message = "setuptools would put this copy from an earlier build into the next wheel";
  return copy
    ? [
        {
          kind: "packaging",
          file: folder.toProject(copy),
          line: 1,
          message,
          advice: `delete ${folder.toProject("build")}`,
        },
      ]
    : [];
}
