import { topName } from "../../python/names.js";
import { optionalText } from "../../scan/text-file.js";
import { isTable, valueAt } from "../../scan/toml.js";
import type { ImportGraph } from "../graph.js";

/** The top-level names that the project can do without: it guards an import of them, or lists them as extras. */
export function findOptionalPackages({ resolver, files }: ImportGraph): Set<string> {
  const names = new Set<string>();
  for (const file of files) {
    for (const { statement, target } of resolver.importsOf(file)) {
      if (statement.context.guarded && target.status === "not-found" && "name" in target.miss) {
        names.add(topName(target.miss.name).toLowerCase());
      }
    }
  }
  const { settings, tree } = resolver.project;
  const pyproject = settings.pyproject?.table;
  const groups = [
    valueAt(pyproject, "project", "optional-dependencies"),
    valueAt(pyproject, "tool", "poetry", "extras"),
  ];
  const setupExtras = /^\[options\.extras_require\]((?:\r?\n(?!\[).*)*)/m.exec(
    optionalText(tree, "setup.cfg") ?? "",
  )?.[1];
  const requirements = [
    ...groups.flatMap((group) => (isTable(group) ? Object.values(group).flat() : [])),
    ...(setupExtras?.split(/\s/) ?? []),
  ];
  for (const requirement of requirements) {
    const distribution = /^[\w.-]*/.exec(String(requirement))?.[0].toLowerCase().replaceAll("-", "_") ?? "";
    // Most distributions are named after their package, give or take a "py".
    names.add(distribution).add(distribution.replace(/^py(?:thon_)?|_python$/g, ""));
  }
  return names;
}
