import type { Reference } from "../reference.js";
import type { StringName } from "./string-name.js";

/** A name in a Python string, in the terms that all finders share. One that is composed spans its whole expression. */
export function nameAsReference({
  code,
  node,
  text,
  span,
  role,
  evidence,
  module,
  attributes,
  isOpen,
}: StringName): Reference {
  const { start, end } = text.sourceSpan(span) ?? node;
  const selects = isOpen || role === "logger" || role === "pattern" || role === "top-name";
  return {
    file: code.file,
    line: code.source.lineOf(start),
    start,
    end,
    kind: selects ? "pattern" : "name",
    evidence,
    module: module.name,
    attributes,
    role: role === "prose" ? "document" : role,
  };
}
