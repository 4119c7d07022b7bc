import type { TomlTable } from "../../../formats/toml-file.js";
import { optionalText } from "../../../scan/text-file.js";
import type { FileTree } from "../../../scan/tree.js";
import { ToolSettings } from "./tool-files.js";

const HOOK = /^[ \t]*-[ \t]+id:[ \t]*["']?([\w-]+)(.*(?:\r?\n(?![ \t]*-[ \t]+(?:id|repo):).*)*)/gm;
const OPTION = /--([a-z][\w-]*)(?:[\s"',=]+(?:-\s+["']?)?(\w[\w.]*(?:,\w[\w.]*)*)(?![\w:]))?/g;

/** The tools that pre-commit runs, each with its long options as settings. Many projects configure them nowhere else. */
export function readHooks(tree: FileTree): Map<string, ToolSettings> {
  const text = (optionalText(tree, ".pre-commit-config.yaml") ?? "").replace(/(?:^|[ \t])#.*/gm, "");
  const tables = new Map<string, TomlTable>();
  for (const [, id = "", body = ""] of text.matchAll(HOOK)) {
    const options = [...body.matchAll(OPTION)].map(([, key, value]) => [key, value ?? "true"]);
    const tool = id === "ruff-check" ? "ruff" : id === "black-jupyter" ? "black" : id;
    tables.set(tool, { ...tables.get(tool), ...Object.fromEntries(options) });
  }
  return new Map([...tables].map(([tool, table]) => [tool, new ToolSettings("", table)]));
}
