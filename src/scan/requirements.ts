import { iniValues } from "../formats/ini.js";
import { isTable, valueAt } from "../formats/toml-file.js";
import type { Project } from "./project.js";
import { optionalText } from "./text-file.js";
import { namesIn } from "./tree.js";

/** The top-level names, in lower case, that the project's declared dependencies are likely to provide. */
export interface Requirements {
  all: Set<string>;
  /** Those that only an extra asks for. */
  extras: Set<string>;
}

export function readRequirements({ settings, tree }: Project): Requirements {
  const at = (...keys: string[]) => valueAt(settings.pyproject?.table, ...keys);
  const grouped = (groups: unknown) => (isTable(groups) ? Object.values(groups).flat() : []);
  const lines = (text: string | undefined) => text?.split(/[\r\n]+/) ?? [];
  const setupCfg = iniValues(optionalText(tree, "setup.cfg") ?? "");
  const poetry = at("tool", "poetry", "dependencies");
  const setupPy = /\binstall_requires\s*=\s*\[([^\]]*)/.exec(optionalText(tree, "setup.py") ?? "")?.[1];
  const extras = [
    ...grouped(at("project", "optional-dependencies")),
    ...grouped(at("tool", "poetry", "extras")),
    ...[...(setupCfg.get("options.extras_require")?.values() ?? [])].flatMap(lines),
  ];
  const required = [
    ...[at("project", "dependencies")].flat(),
    ...(isTable(poetry) ? Object.keys(poetry) : []),
    ...lines(setupCfg.get("options")?.get("install_requires")),
    ...(setupPy?.match(/(?<=["'])\w[\w.-]*/g) ?? []),
  ];
  const others = [
    ...grouped(at("dependency-groups")),
    ...namesIn(tree, "")
      .filter((name) => /requirements.*\.(?:txt|in)$/.test(name))
      .flatMap((name) => lines(optionalText(tree, name))),
  ];
  const needed = importNames(required);
  return {
    all: importNames([...required, ...extras, ...others]),
    extras: new Set([...importNames(extras)].filter((name) => !needed.has(name))),
  };
}

/** Most distributions are named after their package, give or take a "py". */
function importNames(requirements: readonly unknown[]): Set<string> {
  const names = requirements.flatMap((each) => (typeof each === "string" && /^\w[\w.-]*/.exec(each)?.[0]) || []);
  return new Set(
    names
      .map((name) => name.toLowerCase().replaceAll("-", "_"))
      .flatMap((name) => [name, name.replace(/^py(?:thon_)?|_python$/g, "")]),
  );
}
