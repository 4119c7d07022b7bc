import type { Project } from "../project.js";
import type { Option } from "./build-file.js";
import { BuildFolder } from "./build-folder.js";
import { buildFolders } from "./find-builds.js";

const known = new WeakMap<Project, Set<string>>();

/** The groups for which the project declares entry points. They are often called after a package, and never follow it. */
export function entryPointGroups(project: Project): ReadonlySet<string> {
  const groups =
    known.get(project) ??
    new Set(buildFolders(project).flatMap((path) => groupsIn(new BuildFolder(project.dir, project.tree, path))));
  known.set(project, groups);
  return groups;
}

function groupsIn(folder: BuildFolder): string[] {
  const tables = ["project.entry-points", "tool.poetry.plugins", "tool.flit.entrypoints"];
  const [script, config] = [folder.file("setup.py"), folder.file("setup.cfg")];
  const keyAt = (index: number) => (option: Option) => option.keys.at(index) ?? [];
  return [
    ...tables.flatMap((table) => folder.pyproject.under(table).flatMap(keyAt(table.split(".").length))),
    ...[...config.under("options.entry-points"), ...config.under("entry-points")].flatMap(keyAt(-1)),
    ...script.under("entry-points").flatMap(keyAt(1)),
  ];
}
