import { posix } from "node:path";
import { keyNames, type Setting } from "../../../formats/setting.js";
import { folderServedBy } from "../written-paths.js";
import { TOOL_FILES } from "./known-settings.js";

export type Format = "toml" | "ini" | "yaml" | "json" | "python";

/** A setting, with all that is known of its place. */
export interface PlacedSetting {
  setting: Setting;
  /** The keys, spelled so that a tool's setting has one path in every file that can hold it. The tool comes first. */
  path: string[];
  format: Format;
  /** The folders that its paths may count from, the likeliest first. */
  bases: string[];
  /** Those of the whole file. */
  settings: Setting[];
}

export function placeSettings(file: string, settings: Setting[], format: Format, named?: string): PlacedSetting[] {
  const tool = named ?? TOOL_FILES.find(([path]) => path.test(file))?.[1];
  // A CI file's paths count from the project, wherever the file is.
  const bases =
    format === "yaml" ? [...new Set([folderServedBy(file), posix.dirname(file), "."])] : [posix.dirname(file)];
  return settings.map((setting) => ({ setting, path: pathOf(setting, format, tool), format, bases, settings }));
}

function pathOf(setting: Setting, format: Format, tool: string | undefined): string[] {
  const path = keyNames(setting);
  if (format === "ini") path.splice(0, 1, ...(path[0] ?? "").split(/[:.]/));
  if (path[0] === "tool") path.shift();
  if (path[0] === "options") path[0] = "setuptools";
  if (tool && (path[0] === tool || path[0] === "settings")) path.shift();
  return tool ? [tool, ...path] : path;
}
