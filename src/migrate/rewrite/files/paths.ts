import type { Span } from "../../../formats/lines.js";
import { Reading } from "../../../references/files/reading.js";
import { findPath, meaningOf } from "../../../references/files/written-paths.js";
import type { Draft } from "./embedded/draft.js";
import { respell, surroundingsFor } from "./respell.js";
import { outcomeOf } from "./respell-paths.js";

export { importRoot } from "./respell-paths.js";

export function tracePath(draft: Draft, written: string, base: string) {
  const meaning = meaningOf(draft.renames, written, base);
  const respelled = meaning && outcomeOf(draft, meaning)?.text;
  return meaning && respelled !== undefined ? { ...meaning, respelled } : undefined;
}

export function rewritePath(draft: Draft, span: Span): void {
  const reading = new Reading(draft.file, draft.text, surroundingsFor(draft.renames), "configuration");
  findPath(reading, span);
  respell(draft, reading.finish());
}
