import { isIdentifier } from "../../../python/names.js";
import { foldersAbove, joinPath, pathWithin } from "../../paths.js";
import { emptyBuild, type Fault, type Unread } from "../build.js";
import { firstSet, type Option } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { fnmatcher, Globs, tidyPath } from "../build-globs.js";
import { manifestVerdicts } from "../setuptools/manifest.js";
import { entriesOf, SetuptoolsOptions, setuptoolsOption } from "../setuptools/options.js";
import { Packages } from "../setuptools/packages.js";
import { versionAttributeFaults } from "../setuptools/version-attribute.js";

const IMPLICIT_DATA = ["*.pyi", "py.typed"];
const ALWAYS_IN_SDIST = /^(?:tests?\/test[^/]*\.py|setup\.(?:py|cfg)|pyproject\.toml|README(?:\.(?:rst|txt|md))?)$/;

export const setuptools: Backend = (folder) => {
  const options = new SetuptoolsOptions(folder);
  const packages = new Packages(folder, options);
  const { place } = firstSet(
    options.get("packages"),
    options.get("packages.find"),
    options.get("py-modules"),
    folder.name,
    options.home.option(""),
  );
  if (packages.problem) return emptyBuild("setuptools", place, packages.problem);

  const data = new PackageData(options, packages);
  const sources = extensionOptions(folder, "sources");
  const cythonized = folder.file("setup.py").all("cythonize.module-list");
  const compiled = new Globs([...sources, ...cythonized].flatMap(({ values }) => values));
  const alsoArchived = new Globs([
    ...options.get("scripts").values,
    ...options.get("script-files").values,
    ...extensionOptions(folder, "depends").flatMap(({ values }) => values),
  ]);
  const verdictOn = manifestVerdicts(folder.file("MANIFEST.in"));
  const { listsTrackedFiles, includesPackageData } = options;
  const moduleIn = (file: string) => (file.endsWith(".py") ? packages.packageOfModule(file) : undefined);
  const archives = (file: string) =>
    !file.startsWith("build/") &&
    (verdictOn(file) ??
      (moduleIn(file) !== undefined ||
        data.listing(file) !== undefined ||
        ALWAYS_IN_SDIST.test(file) ||
        compiled.matches(file) ||
        alsoArchived.matches(file) ||
        (listsTrackedFiles && !folder.isIgnored(file))));
  return {
    backend: "setuptools",
    place,
    inferred: JSON.stringify([packages.isDiscovered && folder.namesIn(""), [...packages.modules]]),
    installs(file) {
      const owner =
        moduleIn(file) ??
        data.listing(file) ??
        (includesPackageData && archives(file) ? data.nearest(file) : undefined);
      return owner === undefined
        ? undefined
        : joinPath(owner.replaceAll(".", "/"), pathWithin(file, packages.folderOf(owner)));
    },
    archives,
    compiles: (file) => compiled.matches(file),
    isEmpty: false,
    faults: [
      ...packageFaults(folder, options, packages),
      ...versionAttributeFaults(folder, packages),
      ...folder.missingPaths(...sources, ...cythonized, ...readFiles(folder, options)),
    ],
    unread: unreadSettings(folder, options, [...sources, ...cythonized]),
  };
};

export function extensionOptions(folder: BuildFolder, key: string): Option[] {
  return [folder.pyproject, folder.file("setup.py")].flatMap((file) =>
    file.all(setuptoolsOption(file, `ext-modules.${key}`).keys.join(".")),
  );
}

/** `package_data` and `exclude_package_data`, whose patterns count from each package's folder. */
class PackageData {
  private readonly patterns = new Map<string, { included: Globs; isExcluded: (path: string) => boolean }>();
  private readonly tables: ReturnType<typeof entriesOf>[];

  constructor(
    options: SetuptoolsOptions,
    private readonly packages: Packages,
  ) {
    this.tables = ["package-data", "exclude-package-data"].map((key) => entriesOf(options.get(key)));
  }

  /** The package whose patterns take a file. */
  listing(file: string): string | undefined {
    return this.ownersOf(file).find(
      ({ name, path }) => this.of(name).included.matches(path) && !this.of(name).isExcluded(path),
    )?.name;
  }

  /** The package that takes a file of the sdist. A module in its very folder is no data. */
  nearest(file: string): string | undefined {
    const { name, path = "" } = this.ownersOf(file)[0] ?? {};
    const isModule = path.endsWith(".py") && isIdentifier(path.slice(0, -3));
    return name === undefined || isModule || this.of(name).isExcluded(path) ? undefined : name;
  }

  /** The packages around a file, innermost first. */
  private ownersOf(file: string): { name: string; path: string }[] {
    return ["", ...foldersAbove(file)].reverse().flatMap((above) => {
      const name = this.packages.packageAt(above);
      return name === undefined ? [] : { name, path: pathWithin(file, above) };
    });
  }

  private of(name: string) {
    let found = this.patterns.get(name);
    if (!found) {
      const [included = [], excluded = []] = this.tables.map((entries) =>
        entries.flatMap(({ key, option }) => (key === "" || key === name ? option.values.map(tidyPath) : [])),
      );
      found = { included: new Globs([...IMPLICIT_DATA, ...included], true), isExcluded: fnmatcher(excluded) };
      this.patterns.set(name, found);
    }
    return found;
  }
}

function packageFaults(folder: BuildFolder, options: SetuptoolsOptions, packages: Packages): Fault[] {
  const { place } = options.get("packages");
  return [...packages.listed].flatMap((name) => {
    const path = packages.folderOf(name);
    return folder.isFolder(path)
      ? []
      : { ...place, setting: "packages", message: `there is no package folder ${path}` };
  });
}

/** The settings that name a file which the build opens. */
function readFiles(folder: BuildFolder, options: SetuptoolsOptions): Option[] {
  const version = folder.file("setup.cfg").option("metadata.version");
  return [
    options.get("scripts"),
    options.get("script-files"),
    folder.pyproject.option("tool.setuptools.dynamic.version.file"),
    { ...version, values: version.values[0] === "file:" ? version.values.slice(1) : [] },
  ];
}

function unreadSettings(folder: BuildFolder, options: SetuptoolsOptions, extensions: Option[]): Unread[] {
  const data = options.get("package-data");
  const call = options.has("packages") || options.has("py-modules") ? [] : [folder.file("setup.py").option("")];
  const searched = ["where", "include", "exclude"].map((key) => options.get(`packages.find.${key}`));
  const computed = (group: Option[]) => group.filter(({ setting }) => setting?.isComputed);
  const groups: [Unread["selects"], Option[]][] = [
    ["packages", computed([...call, options.get("packages"), ...searched, options.get("package-dir")])],
    ["packages", laterLists(folder, "packages")],
    ["modules", [...computed([...call, options.get("py-modules")]), ...laterLists(folder, "py-modules")]],
    ["data", computed([data, ...entriesOf(data).map(({ option }) => option)])],
    ["extensions", computed(extensions)],
  ];
  return groups.flatMap(([selects, group]) =>
    group.map(({ keys, place }) => ({ ...place, selects, setting: keys[0] ?? "setup()" })),
  );
}

/** Only the first call of `setup()` is modelled, and a later one may have lists of its own. */
function laterLists(folder: BuildFolder, key: string): Option[] {
  const [first, ...later] = folder.file("setup.py").all(key);
  return later.filter(({ setting }) => setting?.isList && setting.span.start !== first?.setting?.span.start);
}
