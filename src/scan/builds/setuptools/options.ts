import { type BuildFile, isTrue, type Option } from "../build-file.js";
import type { BuildFolder } from "../build-folder.js";
import { tidyPath } from "../build-globs.js";

/** Where setuptools' settings start in a file. */
export function setuptoolsOption(file: BuildFile, dotted: string, ...inner: string[]): Option {
  if (file.format === "toml") return file.option(`tool.setuptools.${dotted}`, ...inner);
  return file.option((file.format === "ini" ? "options." : "") + dotted.replaceAll("-", "_"), ...inner);
}

/** The entries of a table such as `package-data`. The key `*` and the empty key both stand for every package. */
export function entriesOf({ file, keys }: Option): { key: string; option: Option }[] {
  return file.under(keys.join(".")).flatMap((option) => {
    const written = option.keys.join(".").slice(keys.join(".").length + 1);
    return option.setting?.isList || option.setting?.isComputed || option.values.length > 0
      ? { key: written === "*" ? "" : written, option }
      : [];
  });
}

/** By package, the folder that holds it. */
export function packageFolders(table: Option): Map<string, string> {
  const pairs =
    table.file.format === "ini"
      ? table.values.flatMap((line) => line.split(",")).map((line) => line.split("=").map((part) => part.trim()))
      : entriesOf(table).map(({ key, option }) => [key, option.values[0]]);
  return new Map(pairs.flatMap(([name = "", path]) => (path === undefined ? [] : [[name, tidyPath(path)] as const])));
}

/** `pyproject.toml` outweighs an argument of `setup()`, and that outweighs `setup.cfg`, setting by setting. */
export class SetuptoolsOptions {
  private readonly files: BuildFile[];
  /** Where a new setting goes. */
  readonly home: BuildFile;

  constructor(private readonly folder: BuildFolder) {
    const [pyproject, script, config] = [folder.pyproject, folder.file("setup.py"), folder.file("setup.cfg")];
    this.files = [pyproject, script, config];
    const selecting = this.files.find((file) => sets(file, "packages") || sets(file, "py-modules"));
    const declaring = this.readsPyproject
      ? pyproject
      : config.has("options") || config.has("metadata.name")
        ? config
        : script;
    this.home = selecting ?? declaring;
  }

  get(dotted: string, ...inner: string[]): Option {
    const [top = ""] = dotted.split(".");
    return setuptoolsOption(this.files.find((file) => sets(file, top)) ?? this.home, dotted, ...inner);
  }

  has(key: string): boolean {
    return this.files.some((file) => sets(file, key));
  }

  get includesPackageData(): boolean {
    return this.has("include-package-data") ? isTrue(this.get("include-package-data")) : this.readsPyproject;
  }

  /** setuptools-scm puts every file that git tracks into the sdist, by merely being installed. */
  get listsTrackedFiles(): boolean {
    const requirements = [
      ...this.folder.pyproject.option("build-system.requires").values,
      ...this.get("setup-requires").values,
    ];
    return (
      this.has("use-scm-version") || requirements.some((name) => /^setuptools[-_](?:scm|git)(?![-_\w])/i.test(name))
    );
  }

  /** The search for packages, if there is one. */
  get search(): { findsNamespaces: boolean; where: Option; include: Option; exclude: Option } | undefined {
    const packages = this.get("packages");
    const find = (key: string) => this.get(`packages.find.${key}`);
    const { file } = packages;
    const directive = file.format === "ini" ? packages.values[0] : this.get("packages.find").values[0];
    if (
      file.format === "toml"
        ? !file.has("tool.setuptools.packages.find")
        : !/^find\w*(?::|packages)$/.test(directive ?? "")
    )
      return undefined;
    const findsNamespaces =
      file.format === "toml" ? find("namespaces").values[0] !== "false" : /namespace/.test(directive ?? "");
    return { findsNamespaces, where: find("where"), include: find("include"), exclude: find("exclude") };
  }

  private get readsPyproject(): boolean {
    return this.folder.pyproject.has("project") || this.folder.pyproject.has("tool.setuptools");
  }
}

function sets(file: BuildFile, key: string): boolean {
  const option = setuptoolsOption(file, key);
  // Without its directive, the section `options.packages.find` means nothing.
  return file.format === "ini" && key === "packages" ? option.values.length > 0 : file.has(option.keys.join("."));
}
