import { splitLines } from "../../../formats/lines.js";
import type { EmbeddedCode } from "../../../references/files/findings.js";
import type { Draft } from "./text-draft.js";

const DOCTEST = /^\s*(?:>>>|\.\.\.)/;

/** Rewrites embedded Python like any other, and takes the result back to its place in the file. */
export function respellCode(draft: Draft, code: EmbeddedCode): void {
  let starts: number[] | undefined;
  const startOfLine = (line: number) => {
    starts ??= splitLines(code.text).map(({ start }) => start);
    return code.hostOffset(starts[line - 1] ?? 0);
  };
  const hostLine = (line: number) => draft.lineNumberAt(startOfLine(line));
  const isShown = (line: number) => code.setting === "prose" && !DOCTEST.test(draft.lineAt(startOfLine(line)).text);
  const { edits, notes } = draft.renames.code(code.text, draft.file, hostLine, isShown);
  for (const edit of edits) {
    const start = code.hostOffset(edit.start);
    const advice = `write ${edit.text.trim().replaceAll("\n", "; ")} here`;
    draft.propose(
      { start, end: start, evidence: code.evidence, setting: code.setting },
      code.hostEdit(edit),
      code.evidence === "certain"
        ? { kind: "unchanged-string", message: "this code could not be rewritten in place", advice }
        : { kind: "likely-string", message: "this looks like Python that uses a moved module", advice },
    );
  }
  for (const { line, kind, message, advice } of notes) draft.note(startOfLine(line), kind, message, advice);
}
