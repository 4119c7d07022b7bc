import { type CodeBlock, markdownBlocks, restBlocks } from "../../../formats/code-blocks.js";
import { spansOf } from "../../../formats/lines.js";
import { findExamples, findInOutput } from "../code/doctest.js";
import {
  type Block,
  excerptOf,
  findProgram,
  IMPORT_STATEMENT,
  indentedBlock,
  oneLine,
} from "../code/embedded-python.js";
import { findCommands, shellFor } from "../commands/commands.js";
import type { Reading } from "../reading.js";
import { findInConfiguration } from "../settings/find-in-settings.js";
import { findLinks, findMkdocstrings, findSphinx } from "./sphinx.js";

const PYTHON = /^(?:i?python[23]?|py[23]?|pycon|cython)$/;
const SHELL =
  /^(?:(?:ba|z|fi)?sh|shell(?:-?session|script)?|console|terminal|bat|cmd|powershell|docker(?:file)?|make(?:file)?|procfile)$/;
const PLAIN = /^(?:|te?xt|none|plain(?:text)?|py(?:thon)?3?tb|(?:ba|z)?sh|shell|console|toml|ini|cfg|ya?ml|json)$/;
const CONFIGURATION = { toml: "toml", ini: "ini", cfg: "ini", yaml: "yaml", yml: "yaml", json: "json" } as const;
const IPYTHON_PROMPT = /^\s*(?:In \[\d+\]|\.{3,}): /;

export function findInDocument(reading: Reading, markup: "markdown" | "rest"): void {
  const blocks = markup === "markdown" ? markdownBlocks(reading.lines) : restBlocks(reading.lines);
  const examples = findExamples(reading, reading.lines);
  const programs: Block[] = [];
  const others: CodeBlock[] = [];
  for (const block of blocks) {
    const python = pythonIn(reading, block);
    if (python) programs.push(...python);
    else others.push(block);
  }
  findProgram(reading, [...programs, ...examples]);
  for (const example of examples) findInOutput(reading, example);
  for (const block of others) findInBlock(reading, block);

  findSphinx(reading);
  if (markup === "markdown") findMkdocstrings(reading);
  findLinks(reading);
  for (const code of spansOf(/`([^`\r\n]+)(?=`)/g, reading.text)) {
    const text = reading.slice(code);
    if (text.trim() !== text || !text.includes(" ") || reading.isSettled(code)) continue;
    if (IMPORT_STATEMENT.test(text)) findProgram(reading, [oneLine(code)]);
    else findCommands(reading, code, shellFor(reading, true));
  }
  for (const line of reading.lines) {
    if (/^\s*\$ /.test(line.text)) findCommands(reading, line, shellFor(reading, true));
  }
  for (const { language, lines } of others) {
    const [first, last] = [lines[0], lines.at(-1)];
    // A block of another language has names of its own.
    if (first && last && PLAIN.test(language)) reading.blocks.push({ start: first.start, end: last.end });
  }
}

/** Undefined for a block in another language. Doctests are found apart from blocks, wherever they stand. */
function pythonIn(reading: Reading, { language, lines, quoted }: CodeBlock): Block[] | undefined {
  const has = (pattern: RegExp) => lines.some((line) => pattern.test(line.text.slice(quoted)));
  if (language !== "" && !PYTHON.test(language)) return undefined;
  if (has(/^\s*>>>/)) return language === "" ? undefined : [];
  if (!has(/^\s*In \[\d+\]: /)) {
    return language !== "" || has(IMPORT_STATEMENT) ? [indentedBlock(reading, lines, quoted)] : undefined;
  }
  return lines.flatMap(({ start, end, text }) => {
    const prompt = IPYTHON_PROMPT.exec(text)?.[0];
    const spell = (edit: string) => edit.replaceAll("\n", reading.lineEnd + prompt);
    return prompt ? [{ lines: [{ start: start + prompt.length, end }], spell }] : [];
  });
}

function findInBlock(reading: Reading, { language, lines, quoted }: CodeBlock): void {
  if (!SHELL.test(language) && !Object.hasOwn(CONFIGURATION, language)) return;
  const inner = reading.within(excerptOf(reading, [indentedBlock(reading, lines, quoted)]));
  if (SHELL.test(language)) findCommands(inner, inner.whole, shellFor(inner, true));
  else findInConfiguration(inner, CONFIGURATION[language as keyof typeof CONFIGURATION]);
}
