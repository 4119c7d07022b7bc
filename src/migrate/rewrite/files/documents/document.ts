import { type CodeBlock, markdownBlocks, restBlocks } from "../../../../formats/code-blocks.js";
import { type Line, spansOf } from "../../../../formats/lines.js";
import { rewriteCommands, shellFor } from "../commands/commands.js";
import { rewriteConfiguration } from "../configuration.js";
import { findExamples, rewriteOutput } from "../embedded/doctest.js";
import type { Draft } from "../embedded/draft.js";
import { type Block, excerptOf, indentedBlock, rewriteProgram } from "../embedded/program.js";
import { rewriteLinks, rewriteMkdocstrings, rewriteSphinx } from "./sphinx.js";

const PYTHON = /^(?:i?python[23]?|py[23]?|pycon|cython)$/;
const SHELL =
  /^(?:(?:ba|z|fi)?sh|shell(?:-?session|script)?|console|terminal|bat|cmd|powershell|docker(?:file)?|make(?:file)?|procfile)$/;
const CONFIGURATION = { toml: "toml", ini: "ini", cfg: "ini", yaml: "yaml", yml: "yaml", json: "json" } as const;
const IMPORT_STATEMENT =
  /^\s*(?:from [\w.]+ import [\w*(]|import [\w.]+(?: as \w+)?(?:, ?[\w.]+(?: as \w+)?){0,50} *(?:#|$))/;
const IPYTHON_PROMPT = /^\s*(?:In \[\d+\]|\.{3,}): /;

export function rewriteDocument(draft: Draft, markup: "markdown" | "rest"): void {
  const blocks = markup === "markdown" ? markdownBlocks(draft.lines) : restBlocks(draft.lines);
  const examples = findExamples(draft, draft.lines);
  const programs: Block[] = [];
  const others: CodeBlock[] = [];
  for (const block of blocks) {
    const python = pythonIn(draft, block);
    if (python) programs.push(...python);
    else others.push(block);
  }
  rewriteProgram(draft, [...programs, ...examples]);
  for (const example of examples) rewriteOutput(draft, example);
  for (const block of others) rewriteBlock(draft, block);

  rewriteSphinx(draft);
  if (markup === "markdown") rewriteMkdocstrings(draft);
  rewriteLinks(draft);
  for (const code of spansOf(/`([^`\r\n]+)(?=`)/g, draft.text)) {
    const text = draft.slice(code);
    if (text.trim() !== text || !text.includes(" ") || draft.isSettled(code)) continue;
    if (IMPORT_STATEMENT.test(text))
      rewriteProgram(draft, [{ lines: [code], spell: (edit) => edit.replaceAll("\n", "; ") }]);
    else rewriteCommands(draft, code, shellFor(draft, true));
  }
  for (const line of draft.lines) {
    if (/^\s*\$ /.test(line.text)) rewriteCommands(draft, line, shellFor(draft, true));
    else if (IMPORT_STATEMENT.test(line.text) && !draft.isSettled(line)) reportStrayImport(draft, line);
  }
}

/** Undefined for a block in another language. Doctests are found apart from blocks, wherever they stand. */
function pythonIn(draft: Draft, { language, lines, quoted }: CodeBlock): Block[] | undefined {
  const has = (pattern: RegExp) => lines.some((line) => pattern.test(line.text.slice(quoted)));
  if (language !== "" && !PYTHON.test(language)) return undefined;
  if (has(/^\s*>>>/)) return language === "" ? undefined : [];
  if (!has(/^\s*In \[\d+\]: /)) {
    return language !== "" || has(IMPORT_STATEMENT) ? [indentedBlock(draft, lines, quoted)] : undefined;
  }
  return lines.flatMap(({ start, end, text }) => {
    const prompt = IPYTHON_PROMPT.exec(text)?.[0];
    const spell = (edit: string) => edit.replaceAll("\n", draft.lineEnd + prompt);
    return prompt ? [{ lines: [{ start: start + prompt.length, end }], spell }] : [];
  });
}

function rewriteBlock(draft: Draft, { language, lines, quoted }: CodeBlock): void {
  if (!SHELL.test(language) && !Object.hasOwn(CONFIGURATION, language)) return;
  draft.within(excerptOf(draft, [indentedBlock(draft, lines, quoted)]), (inner) => {
    if (SHELL.test(language)) rewriteCommands(inner, inner.whole, shellFor(inner, true));
    else rewriteConfiguration(inner, CONFIGURATION[language as keyof typeof CONFIGURATION]);
  });
}

/** An import outside any Python block, whose uses cannot be told from the text around it. */
function reportStrayImport(draft: Draft, line: Line): void {
  const [edit] = draft.renames.code(`${line.text.trim()}\n`, draft.file).edits;
  if (edit) draft.report(line, "mention", `${line.text.trim()} names a moved module`, "update it if it is Python");
}
