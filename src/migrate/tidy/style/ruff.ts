import { posix } from "node:path";
import { globMatcher } from "../../../formats/globs.js";
import { baseName, isWithin, pathWithin } from "../../../scan/paths.js";
import { type SettingsPlace, type ToolFiles, ToolSettings } from "./tool-files.js";

const PLACES: SettingsPlace[] = [
  [".ruff.toml", ""],
  ["ruff.toml", ""],
  ["pyproject.toml", "tool.ruff"],
];
const DEFAULT_RULES = ["E4", "E7", "E9", "F"];
const MOST_EXTENDED = 8;

/** Ruff's settings for one folder: the nearest file, laid over those that it extends. */
export class RuffSettings {
  private readonly matchers = new Map<string, (path: string) => boolean>();

  /** The layers come base first, each with `lint` lifted to its top, where older versions had those keys. */
  private constructor(private readonly layers: ToolSettings[]) {}

  static read(files: ToolFiles, folder: string, hook: ToolSettings | undefined): RuffSettings | undefined {
    const layers = hook ? [hook] : [];
    for (let layer = files.nearest(folder, PLACES); layer && layers.length < MOST_EXTENDED; ) {
      const lint = layer.inner("lint");
      const exclude = [...layer.list("exclude"), ...layer.list("extend-exclude"), ...lint.list("exclude")];
      layers.unshift(new ToolSettings(layer.folder, { ...layer.table, ...lint.table, exclude }));
      const base: string | undefined = layer.text("extend") && posix.join(layer.folder, layer.text("extend") ?? "");
      layer = base ? files.at(base, baseName(base) === "pyproject.toml" ? "tool.ruff" : "") : undefined;
    }
    return layers.length > 0 ? new RuffSettings(layers) : undefined;
  }

  /** The top level, or one of its tables. */
  settings(table?: string): ToolSettings {
    const tables = this.layers.map((layer) => (table ? layer.inner(table) : layer).table);
    return new ToolSettings(this.layers[0]?.folder ?? "", Object.assign({}, ...tables));
  }

  /** Where first-party code lies. */
  get sourceFolders(): string[] {
    const layer = this.layers.findLast((each) => each.has("src"));
    const { folder } = layer ?? this.layers.findLast((each) => each.has("exclude")) ?? { folder: "" };
    return (layer?.list("src") ?? [".", "src"]).map((path) => posix.join(folder, path, ".").replace(/^\.$/, ""));
  }

  /** Whether a rule is on for a file. `otherwise` holds if no setting selects or ignores it. */
  checks(code: string, file: string, otherwise = DEFAULT_RULES.some((rule) => precision([rule], code) >= 0)): boolean {
    let isOn = otherwise;
    for (const layer of this.layers) {
      const selected = precision([...layer.list("select"), ...layer.list("extend-select")], code);
      const ignored = precision([...layer.list("ignore"), ...layer.list("extend-ignore")], code);
      if (layer.has("select") || selected >= 0 || ignored >= 0) isOn = selected > ignored;
    }
    return isOn && !this.excludes(file) && !this.ignoresIn(code, file);
  }

  excludes(file: string): boolean {
    return this.layers.some(({ folder }, index) =>
      this.layers[index]?.list("exclude").some((glob) => {
        const bare = glob.replace(/\/$/, "");
        return [bare, `${bare}/**`, ...(bare.includes("/") ? [] : [`**/${bare}/**`])].some((each) =>
          this.matches(each, folder, file),
        );
      }),
    );
  }

  private ignoresIn(code: string, file: string): boolean {
    return this.layers.some((layer) =>
      [...layer.entries("per-file-ignores"), ...layer.entries("extend-per-file-ignores")].some(
        ([glob, rules]) =>
          precision(rules, code) >= 0 &&
          this.matches(glob.replace(/^!/, ""), layer.folder, file) !== glob.startsWith("!"),
      ),
    );
  }

  /** Ruff tries a glob on the name and on the path, and its `*` crosses folders. */
  private matches(glob: string, folder: string, file: string): boolean {
    const matcher = this.matchers.get(glob) ?? globMatcher(glob.replace(/^\.\//, ""), { bash: true });
    this.matchers.set(glob, matcher);
    return matcher(baseName(file)) || (isWithin(file, folder) && matcher(pathWithin(file, folder)));
  }
}

/** The length of the longest selector that covers a rule, or -1. `E` covers `E501` and not `ERA001`. */
function precision(selectors: readonly string[], code: string): number {
  const family = /^\D*/.exec(code)?.[0];
  const covers = (selector: string) =>
    code.startsWith(selector) && (/\d/.test(selector) || selector === family || selector === "PL");
  return Math.max(
    -1,
    ...selectors.map((selector) => (selector === "ALL" ? 0 : covers(selector) ? selector.length : -1)),
  );
}
