import type { Spelling } from "../../../../formats/excerpt.js";
import { indentOf, isBlank, type Line, type Span, spansOf } from "../../../../formats/lines.js";
import type { Renames, Rewrite } from "../renames.js";
import { Draft } from "./draft.js";
import { type Block, openBrackets, rewriteProgram } from "./program.js";

export interface Example extends Block {
  output: Line[];
}

const PROMPT = /^[ \t]*>>>(?: |$)/;
const CONTINUATION = /^[ \t]*\.\.\.(?: |$)/;
const FENCE = /^\s*(?:```|~~~)/;
const DOTTED_NAME = /(?<![\p{L}\p{N}_./\\-])[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*){0,40}/gu;
/** What stands before a module's name where Python itself prints it. */
const BEFORE_CLASS = /(?:<(?:class|type|enum) '|<)$/;
const BEFORE_MODULE = /<module '$/;
const PRINTS_MODULE_NAME = /\.__(?:name|module|package)__\)?\s*$/;

/** Rewrites the `>>>` examples in any text, and the output that they expect. */
export function rewriteDoctests(text: string, file: string, renames: Renames): Rewrite {
  if (!text.includes(">>>")) return { edits: [], notes: [] };
  const draft = new Draft(file, text, renames);
  const examples = findExamples(draft, draft.lines);
  rewriteProgram(draft, examples);
  for (const example of examples) rewriteOutput(draft, example);
  return draft.finish();
}

export function findExamples(draft: Draft, lines: Line[]): Example[] {
  const examples: Example[] = [];
  let open: Example | undefined;
  for (const line of lines) {
    const prompt = PROMPT.exec(line.text)?.[0];
    const continuation = open?.output.length === 0 ? CONTINUATION.exec(line.text)?.[0] : undefined;
    if (prompt) {
      const spell = withPrompts(draft.lineEnd + line.text.slice(0, indentOf(line.text)));
      open = { lines: [{ start: line.start + prompt.length, end: line.end }], spell, output: [] };
      examples.push(open);
    } else if (continuation) open?.lines.push({ start: line.start + continuation.length, end: line.end });
    else if (isBlank(line) || FENCE.test(line.text)) open = undefined;
    else open?.output.push(line);
  }
  return examples;
}

/** An example holds one statement, so a new statement gets `>>>` and only its further lines get `...`. */
function withPrompts(lineBreak: string): Spelling {
  return (text, rest) => {
    const [first = "", ...others] = text.split("\n");
    let spelled = first;
    let depth = openBrackets(first);
    others.forEach((line, index) => {
      const opening = index === others.length - 1 ? line + rest : line;
      const continues = depth > 0 || spelled.endsWith("\\") || /^[ \t)]/.test(opening);
      spelled += `${lineBreak}${continues ? "..." : ">>>"} ${line}`;
      depth += openBrackets(line);
    });
    return spelled;
  };
}

export function rewriteOutput(draft: Draft, example: Example): void {
  const source = example.lines.map((line) => draft.slice(line)).join("\n");
  const printsModuleName = PRINTS_MODULE_NAME.test(source);
  const isTraceback = example.output[0]?.text.trimStart().startsWith("Traceback (") ?? false;
  for (const line of example.output) {
    const first = line.start + indentOf(line.text);
    for (const span of spansOf(DOTTED_NAME, draft.text, line)) {
      const name = draft.slice(span);
      const found = draft.renames.name(name);
      if (!found) continue;
      const before = draft.text.slice(Math.max(first, span.start - 12), span.start);
      const isCertain =
        found.rest === "nothing"
          ? BEFORE_MODULE.test(before) || (printsModuleName && span.start - first <= 1)
          : BEFORE_CLASS.test(before) || (isTraceback && span.start === first && endsException(draft, span, line));
      if (isCertain) draft.replace(span, found.renamed);
      else if (!isTraceback && (found.rest === "member" || (found.rest === "nothing" && name.includes(".")))) {
        const advice = `write ${found.renamed} if the example now prints that`;
        draft.report(span, "mention", `the expected output names ${name}`, advice);
      }
    }
    draft.settle(line);
  }
}

function endsException(draft: Draft, name: Span, line: Line): boolean {
  return name.end === line.end || draft.text[name.end] === ":";
}
