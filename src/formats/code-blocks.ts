import { indentOf, isBlank, type Line } from "./lines.js";

export interface CodeBlock {
  /** In lower case; empty where the document does not say. */
  language: string;
  lines: Line[];
  /** The columns that Markdown's `>` take. */
  quoted: number;
}

const FENCE = /^((?: {0,3}>){1,8} ?)?[ \t]*(?:(?:[-*+]|\d{1,3}\.) +)?(`{3,99}|~{3,99})(.*)/;
const CODE_DIRECTIVE = /^(?:code-block|code|sourcecode|code-cell)$/;
const PYTHON_DIRECTIVE = /^(?:testcode|testsetup|testcleanup|doctest|ipython|plot|jupyter-execute|python)$/;
const DIRECTIVE = /^\s*\.\. +([\w:-]{1,60}?)::(?: +(\S+))?/;

export function markdownBlocks(lines: Line[]): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  /** MyST's other directives are fenced too, but hold prose. */
  const directives: string[] = [];
  let open: { block: CodeBlock; fence: string } | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Line;
    const [, quote = "", fence, info = ""] = FENCE.exec(line.text) ?? [];
    const closes = (opening = "none") => fence?.startsWith(opening) && info.trim() === "";
    if (open) {
      if (closes(open.fence)) open = undefined;
      else open.block.lines.push(line);
    } else if (closes(directives.at(-1))) directives.pop();
    else if (fence && !info.includes("`")) {
      const language = fenceLanguage(info);
      if (language === undefined) directives.push(fence);
      else {
        open = { block: { language, lines: [], quoted: quote.length }, fence };
        blocks.push(open.block);
      }
    } else if (/^(?: {4}|\t)/.test(line.text) && !isBlank(line) && (lines[index - 1]?.text.trim() ?? "") === "") {
      const body = indentedBody(lines, index, indentOf(line.text) - 1, FENCE);
      blocks.push({ language: "", lines: body, quoted: 0 });
      index += Math.max(body.length - 1, 0);
    }
  }
  return blocks;
}

function fenceLanguage(info: string): string | undefined {
  const [first = "", second = ""] = info.toLowerCase().match(/[\w+-]+/g) ?? [];
  if (!/^\s*\{\w/.test(info)) return first;
  return directiveLanguage(first, second);
}

function directiveLanguage(name: string, argument: string): string | undefined {
  if (CODE_DIRECTIVE.test(name)) return argument.toLowerCase();
  return PYTHON_DIRECTIVE.test(name) ? "python" : undefined;
}

export function restBlocks(lines: Line[]): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  for (let index = 0; index < lines.length; index++) {
    const { text } = lines[index] as Line;
    const [, name, argument = ""] = DIRECTIVE.exec(text) ?? [];
    const language = name ? directiveLanguage(name, argument) : text.trimEnd().endsWith("::") ? "" : undefined;
    if (language === undefined) continue;
    const bullet = /^\s*(?:(?:[-*]|\d{1,3}\.|#\.) +)?/.exec(text)?.[0] ?? "";
    const body = indentedBody(lines, index + 1, bullet.length);
    const options = name ? body.findIndex((line) => !/^\s*:[\w-]+:/.test(line.text)) : 0;
    blocks.push({ language, lines: body.slice(Math.max(options, 0)), quoted: 0 });
    index += body.length;
  }
  return blocks;
}

/** The lines from `from` on that are indented by more than `indent`. */
export function indentedBody(lines: Line[], from: number, indent: number, stop?: RegExp): Line[] {
  let end = from;
  for (let line = lines[end]; line; line = lines[++end]) {
    if (!isBlank(line) && (indentOf(line.text) <= indent || stop?.test(line.text))) break;
  }
  return lines.slice(from, end);
}
