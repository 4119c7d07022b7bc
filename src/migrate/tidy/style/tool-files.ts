import { isPkgtreeError } from "../../../errors.js";
import { iniValues } from "../../../formats/ini.js";
import { isTable, stringsIn, TomlFile, type TomlTable, valueAt } from "../../../formats/toml-file.js";
import { joinPath, parentPath } from "../../../scan/paths.js";
import { optionalText } from "../../../scan/text-file.js";
import { type FileTree, kindOf } from "../../../scan/tree.js";

/** One tool's settings, from TOML or INI alike. Keys are spelled with `-`. */
export class ToolSettings {
  private readonly values: Map<string, unknown>;

  constructor(
    /** Its paths count from here. */
    readonly folder: string,
    table: TomlTable,
  ) {
    this.values = new Map(Object.entries(table).map(([key, value]) => [key.toLowerCase().replaceAll("_", "-"), value]));
  }

  get table(): TomlTable {
    return Object.fromEntries(this.values);
  }

  has(key: string): boolean {
    return this.values.has(key);
  }

  text(key: string): string | undefined {
    const value = this.values.get(key);
    return value === undefined ? undefined : String(value).replace(/^(["'])(.*)\1$/, "$2");
  }

  flag(key: string, otherwise = false): boolean {
    return this.has(key) ? /^(?:true|t|yes|y|on|1)$/i.test(this.text(key) ?? "") : otherwise;
  }

  number(key: string): number | undefined {
    const number = Number.parseInt(this.text(key) ?? "", 10);
    return Number.isNaN(number) ? undefined : number;
  }

  list(key: string): string[] {
    const value = this.values.get(key);
    return typeof value === "string" ? value.split(/[\s,]+/).filter(Boolean) : stringsIn(value);
  }

  /** A table whose keys are the user's own, such as globs. */
  entries(key: string): [string, string[]][] {
    const value = this.values.get(key);
    return isTable(value) ? Object.entries(value).map(([name, items]) => [name, stringsIn(items)]) : [];
  }

  inner(key: string): ToolSettings {
    const value = this.values.get(key);
    return new ToolSettings(this.folder, isTable(value) ? value : {});
  }
}

/** A file's name, and the table or section in it. */
export type SettingsPlace = readonly [file: string, section: string];

/** Reads the settings files of linters and formatters. One that is broken says nothing. */
export class ToolFiles {
  private readonly tables = new Map<string, TomlTable>();
  private readonly byStart = new Map<string, ToolSettings | undefined>();

  constructor(readonly tree: FileTree) {}

  /** The first of the places that exists, in the nearest folder that has one. */
  nearest(start: string, places: readonly SettingsPlace[]): ToolSettings | undefined {
    const key = `${start}\0${places.join()}`;
    if (!this.byStart.has(key)) {
      const own = places.map(([name, section]) => this.at(joinPath(start, name), section)).find(Boolean);
      this.byStart.set(key, own ?? (start === "" ? undefined : this.nearest(parentPath(start), places)));
    }
    return this.byStart.get(key);
  }

  at(file: string, section: string): ToolSettings | undefined {
    if (kindOf(this.tree, file) !== "file") return undefined;
    const whole = this.tables.get(file) ?? this.read(file);
    this.tables.set(file, whole);
    const table = valueAt(whole, ...(file.endsWith(".toml") ? section.split(".").filter(Boolean) : [section]));
    return isTable(table) ? new ToolSettings(parentPath(file), table) : undefined;
  }

  private read(file: string): TomlTable {
    if (!file.endsWith(".toml")) {
      const sections = iniValues(optionalText(this.tree, file) ?? "");
      return Object.fromEntries([...sections].map(([name, values]) => [name, Object.fromEntries(values)]));
    }
    try {
      return new TomlFile(file, () => this.tree.read(file)).table;
    } catch (error) {
      if (isPkgtreeError(error)) return {};
      throw error;
    }
  }
}
