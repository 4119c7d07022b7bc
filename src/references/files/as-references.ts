import { indexAt, splitLines } from "../../formats/lines.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isSourcePath } from "../../scan/module-files.js";
import type { Reference } from "../reference.js";
import type { Findings, Found, FoundName, FoundPath } from "./findings.js";

/** The names and paths that were found in a file's text, in the terms that all finders share. */
export function asReferences(file: string, text: string, { names, paths }: Findings, resolver: Resolver): Reference[] {
  const lines = splitLines(text);
  const placeOf = ({ start, end, evidence }: Found) => ({
    file,
    line: Math.max(indexAt(lines, start), 0) + 1,
    start,
    end,
    evidence,
  });
  return [
    ...names.map((found) => ({ ...placeOf(found), ...nameTarget(found) })),
    ...paths.map((found) => ({ ...placeOf(found), ...pathTarget(found, resolver) })),
  ].sort((a, b) => a.start - b.start);
}

type Target = Pick<Reference, "kind" | "module" | "attributes" | "path" | "role">;

function nameTarget({ name, reach, role, setting }: FoundName): Target {
  return {
    kind: ["scope", "top-name", "logger"].includes(role) ? "pattern" : "name",
    module: reach?.module,
    attributes: name.split(".").slice(reach?.module.split(".").length ?? 0),
    role: setting === "prose" ? "document" : role,
  };
}

function pathTarget({ meanings: [first], text, role, setting }: FoundPath, resolver: Resolver): Target {
  const path = first?.target ?? "";
  const { naming, project } = resolver;
  const isFolder = project.tree.list(path) !== undefined;
  const name = isFolder ? naming.ofFolder(path).name : isSourcePath(path) && first?.exists && naming.ofFile(path).name;
  return {
    kind: role === "expression" || /[*?]/.test(text) ? "pattern" : "path",
    module: name || undefined,
    attributes: [],
    path,
    role: setting === "prose" ? "document" : role,
  };
}
