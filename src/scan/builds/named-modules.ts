import type { Place } from "./build.js";
import type { Option } from "./build-file.js";
import type { BuildFolder } from "./build-folder.js";

/** A module that the metadata names. */
export interface NamedModule extends Place {
  role: "entry point" | "version";
  module: string;
}

const ENTRY_POINT_TABLES =
  "project.scripts project.gui-scripts project.entry-points tool.poetry.scripts tool.poetry.plugins tool.flit.scripts tool.flit.entrypoints".split(
    " ",
  );

/** The targets of the entry points, and the module from which setuptools or PDM take the version. */
export function namedModules(folder: BuildFolder): NamedModule[] {
  const { pyproject } = folder;
  const [script, config] = [folder.file("setup.py"), folder.file("setup.cfg")];
  const named = (role: NamedModule["role"], options: Option[], pattern: RegExp) =>
    options.flatMap(({ file, setting }) =>
      (setting?.values ?? []).flatMap(({ text, start }) =>
        [...text.matchAll(pattern)].map(([, module = ""]) => ({ ...file.placeAt(start), role, module })),
      ),
    );
  return [
    ...named(
      "entry point",
      ENTRY_POINT_TABLES.flatMap((table) => pyproject.under(table)),
      /^([\w.]+)/g,
    ),
    ...named(
      "entry point",
      [
        ...["options.entry-points", "entry-points"].flatMap((section) => config.under(section)),
        script.option("entry-points"),
        ...script.under("entry-points"),
      ],
      /=[ \t]*([\w.]+)/g,
    ),
    ...named("version", [pyproject.option("tool.setuptools.dynamic.version.attr")], /^([\w.]+)\.\w+$/g),
    ...named("version", [config.option("metadata.version")], /^attr: *([\w.]+)\.\w+$/g),
    ...named("version", [pyproject.option("tool.pdm.version.getter")], /^([\w.]+):/g),
  ];
}
