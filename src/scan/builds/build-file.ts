import { iniItems, readIni } from "../../formats/ini.js";
import { indexAt, type Line, splitLines } from "../../formats/lines.js";
import { keyNames, type Scalar, type Setting } from "../../formats/setting.js";
import { readToml } from "../../formats/toml.js";
import { baseName } from "../paths.js";
import type { Place } from "./build.js";
import { type BuildSetting, readSetupScript } from "./setuptools/setup-script.js";

export type BuildFormat = "toml" | "ini" | "python" | "manifest";

export const BUILD_FILES: Readonly<Record<string, BuildFormat>> = {
  "pyproject.toml": "toml",
  "hatch.toml": "toml",
  "setup.cfg": "ini",
  "setup.py": "python",
  "MANIFEST.in": "manifest",
};

export function isBuildFile(path: string): boolean {
  return Object.hasOwn(BUILD_FILES, baseName(path));
}

/** One setting of one file, which need not be there yet. */
export interface Option {
  file: BuildFile;
  keys: string[];
  setting: BuildSetting | undefined;
  items: Scalar[];
  values: string[];
  place: Place;
}

const READERS = { toml: readToml, ini: readIni, python: readSetupScript, manifest: readManifest };

/** A file that tells a backend what to ship. One that does not exist has no text. */
export class BuildFile {
  readonly format: BuildFormat;
  readonly settings: BuildSetting[];
  private readonly paths: string[];
  private lines: Line[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.format = BUILD_FILES[baseName(path)] ?? "toml";
    this.settings = text === "" ? [] : READERS[this.format](text);
    this.paths = this.settings.map((setting) => keyNames(setting).join("."));
  }

  /** Keys may be joined with dots, up to the first that holds a dot itself. */
  option(dotted: string, ...inner: string[]): Option {
    const keys = [...(dotted === "" ? [] : dotted.split(".")), ...inner];
    return this.optionOf(this.settings[this.paths.indexOf(pathOf(keys))], keys);
  }

  /** Every setting at these keys: several, in a list of tables. */
  all(dotted: string): Option[] {
    return this.where((path) => path === pathOf([dotted]));
  }

  /** The settings inside a table, at any depth. */
  under(dotted: string): Option[] {
    return this.where((path) => path.startsWith(`${pathOf([dotted])}.`));
  }

  has(dotted: string): boolean {
    return this.paths.some((path) => `${path}.`.startsWith(`${pathOf([dotted])}.`));
  }

  placeAt(offset: number): Place {
    this.lines ??= splitLines(this.text);
    return { file: this.path, line: Math.max(indexAt(this.lines, offset), 0) + 1 };
  }

  private where(fits: (path: string) => boolean): Option[] {
    return this.settings.flatMap((setting, index) =>
      fits(this.paths[index] ?? "") ? this.optionOf(setting, textsOf(setting.keys)) : [],
    );
  }

  private optionOf(setting: BuildSetting | undefined, keys: string[]): Option {
    const items = setting ? this.itemsOf(setting) : [];
    const start = (setting?.keys.at(-1) ?? setting?.span)?.start ?? 0;
    return { file: this, keys, setting, items, values: textsOf(items), place: this.placeAt(start) };
  }

  private itemsOf(setting: Setting): Scalar[] {
    const isList = this.format === "ini" && !setting.values.some(({ text }) => text.includes("="));
    return isList ? iniItems(this.text, setting) : setting.values;
  }
}

function pathOf(keys: string[]): string {
  return keys.join(".").toLowerCase().replaceAll("_", "-");
}

function textsOf(scalars: Scalar[]): string[] {
  return scalars.map(({ text }) => text);
}

/** The first of some options that is set, or else the last. */
export function firstSet(...options: [Option, ...Option[]]): Option {
  return options.find(({ setting }) => setting) ?? (options.at(-1) as Option);
}

export function isTrue({ values: [value = ""] }: Option): boolean {
  return /^(?:true|1|yes)$/i.test(value);
}

/** Each command of `MANIFEST.in` is a setting, with its arguments as values. */
function readManifest(text: string): Setting[] {
  const commands: Scalar[][] = [];
  let continues = false;
  for (const line of splitLines(text)) {
    const content = line.text.replace(/(?<!\\)#.*/, "").trimEnd();
    if (!continues) commands.push([]);
    continues = content.endsWith("\\");
    for (const { 0: word, index } of content.replace(/\\$/, "").matchAll(/\S+/g)) {
      commands
        .at(-1)
        ?.push({ start: line.start + index, end: line.start + index + word.length, text: word, quote: "" });
    }
  }
  return commands.flatMap(([command, ...values]) => {
    if (!command) return [];
    return {
      keys: [command],
      values,
      span: { start: command.start, end: (values.at(-1) ?? command).end },
      isList: true,
    };
  });
}
