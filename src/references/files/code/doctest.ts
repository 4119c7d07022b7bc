import type { Spelling } from "../../../formats/excerpt.js";
import { indentOf, isBlank, type Line, type Span, spansOf } from "../../../formats/lines.js";
import type { Reading } from "../reading.js";
import { addWrittenName, writtenName } from "../written-names.js";
import { type Block, openBrackets } from "./embedded-python.js";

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

export function findExamples(reading: Reading, lines: Line[]): Example[] {
  const examples: Example[] = [];
  let open: Example | undefined;
  for (const line of lines) {
    const prompt = PROMPT.exec(line.text)?.[0];
    const continuation = open?.output.length === 0 ? CONTINUATION.exec(line.text)?.[0] : undefined;
    if (prompt) {
      const spell = withPrompts(reading.lineEnd + line.text.slice(0, indentOf(line.text)));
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

/** The output that an example expects. */
export function findInOutput(reading: Reading, example: Example): void {
  const source = example.lines.map((line) => reading.slice(line)).join("\n");
  const printsModuleName = PRINTS_MODULE_NAME.test(source);
  const isTraceback = example.output[0]?.text.trimStart().startsWith("Traceback (") ?? false;
  for (const line of example.output) {
    const first = line.start + indentOf(line.text);
    for (const span of spansOf(DOTTED_NAME, reading.text, line)) {
      const written = writtenName(reading, span);
      const { name, reach } = written;
      if (!reach) continue;
      const before = reading.text.slice(Math.max(first, span.start - 12), span.start);
      const isCertain =
        reach.rest === "nothing"
          ? BEFORE_MODULE.test(before) || (printsModuleName && span.start - first <= 1)
          : BEFORE_CLASS.test(before) || (isTraceback && span.start === first && endsException(reading, span, line));
      // Python prints this name, unless the example spells it and gets it back.
      const isPrinted = reach.rest === "member" && reach.module.includes(".") && !source.includes(name);
      if (isCertain || (isPrinted && !isTraceback)) addWrittenName(reading, written, "output");
      else if (!isTraceback && reach.rest !== "unknown" && name.includes("."))
        addWrittenName(reading, written, "output", { evidence: "likely" });
    }
    reading.settle(line);
  }
}

function endsException(reading: Reading, name: Span, line: Line): boolean {
  return name.end === line.end || reading.text[name.end] === ":";
}
