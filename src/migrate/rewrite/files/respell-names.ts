import { leafName, topName } from "../../../python/names.js";
import type { FoundName } from "../../../references/files/findings.js";
import { adviceOnMention } from "../../note.js";
import type { RenamedName } from "./renames.js";
import type { Draft } from "./text-draft.js";

export function respellName(draft: Draft, found: FoundName): void {
  const { renames } = draft;
  const moved = found.reach && renames.name(found.name);
  if (!moved || staysTrue(found, moved) || belongsToFramework(draft, found)) return;
  const anchor = found.anchor === undefined ? "" : (renames.name(found.anchor)?.renamed ?? found.anchor);
  const text = found.role === "top-name" ? topNameFor(draft, found, moved) : found.spell(moved.renamed, anchor);
  const advice = adviceOnMention(moved.module, moved.renamedModule);
  const message = found.namesake
    ? `${found.text} may be the moved module or ${found.namesake}`
    : `${found.text} looks like a reference to ${moved.module}`;
  if (found.role === "logger") respellLogger(draft, found, moved);
  else if (found.role === "output") {
    // A doctest that expects the wrong name fails.
    const wording = { kind: "likely-string", message: `the expected output names ${found.text}`, advice } as const;
    draft.respell({ ...found, setting: "configuration" }, text, wording);
  } else {
    // In prose, a short name may be a variable that the rewritten import above it still binds.
    const isFull =
      found.setting === "prose" ? moved.module.includes(".") || found.text.includes(":") : found.setting !== "data";
    const isAsked = renames.rewritesLikelyNames && found.role === "text" && isFull;
    draft.respell(isAsked ? { ...found, evidence: "certain" } : found, text, {
      kind: "likely-string",
      message,
      advice,
    });
  }
}

function belongsToFramework(
  { renames, text, file }: Draft,
  { name, end, evidence, setting, role }: FoundName,
): boolean {
  const isOpen = /^\.?\*/.test(text.slice(end, end + 2));
  const isGuess = evidence === "likely" || role === "text";
  return isGuess && setting !== "prose" && (renames.belongsToFramework?.(name, isOpen, file) ?? false);
}

/** In prose a short name such as `util.go` stays true after `from app import util`. */
function staysTrue({ role, setting, text, evidence }: FoundName, { module, renamedModule }: RenamedName): boolean {
  const isUnmarked = role === "text" && setting === "prose" && evidence === "likely";
  return isUnmarked && !text.includes(":") && module === leafName(renamedModule);
}

/** A list of top-level names gets the new one, once. */
function topNameFor(draft: Draft, found: FoundName, { renamed }: RenamedName): string {
  const top = topName(renamed);
  const { start, text } = draft.lineAt(found.start);
  const isListed =
    (text.length < 1000 && text.split(/[^\w.]+/).includes(top)) ||
    draft.edits.slice(-100).some((edit) => edit.text === top && edit.start >= start);
  return found.name.includes(".") || isListed ? renamed : top;
}

/** A logger follows its module only if that names it by `__name__`, which the rewriter of Python code knows. */
function respellLogger(draft: Draft, found: FoundName, { renamed }: RenamedName): void {
  const line = draft.lineNumberAt(found.start);
  const { edits, notes } = draft.renames.code(
    `import logging; logging.getLogger("${found.name}")\n`,
    draft.file,
    () => line,
  );
  const wording = { kind: "likely-string", message: `the logger ${found.name}`, advice: `write ${renamed}` } as const;
  if (edits.length > 0) draft.respell(found, renamed, wording);
  else for (const { kind, message, advice } of notes) draft.note(found.start, kind, message, advice);
}
