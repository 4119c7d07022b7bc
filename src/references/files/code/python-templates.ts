import { Excerpt } from "../../../formats/excerpt.js";
import { type Span, spansOf, splitLines } from "../../../formats/lines.js";
import type { Reading } from "../reading.js";
import { findProgram, indentedBlock } from "./embedded-python.js";

/** Jinja's and Django's comments and tags, and Mako's blocks and control lines. They leave no text behind. */
const CONTROL = String.raw`\{#[\s\S]{0,2000}?#\}|\{%[\s\S]{0,2000}?%\}|<\/?%[\s\S]{0,8000}?[%/"\w]>|^[ \t]*%[ \t]*(?:end|if |elif |else|for |while |try|except|with ).*`;
const FIELD = String.raw`\{\{[^\r\n]{0,400}?\}\}|\$\{[^}\r\n]{0,400}\}|\$\w+|%\(\w+\)s|@\w+@`;
const PLACEHOLDER = new RegExp(`(${CONTROL})|${FIELD}`, "gm");
const MAKO_BLOCK = /<%!?(?=\s)([\s\S]{0,8000}?)(?=%>)/g;

/** A template of a Python file is Python, in which a name of no meaning stands for each field. */
export function findInTemplate(reading: Reading): void {
  const blocks = [...spansOf(MAKO_BLOCK, reading.text)].map((body) =>
    indentedBlock(reading, splitLines(reading.text, body)),
  );
  findProgram(reading, blocks);
  const program = new Excerpt();
  const kept: Span[] = [];
  const keep = (span: Span) => {
    kept.push(span);
    program.add(reading.slice(span), span, (text) => text.replace(/\r?\n/g, reading.lineEnd));
  };
  let done = 0;
  for (const { 0: whole, 1: control, index } of reading.text.matchAll(PLACEHOLDER)) {
    keep({ start: done, end: index });
    if (!control) program.pad("_field_");
    done = index + whole.length;
  }
  keep({ start: done, end: reading.text.length });
  reading.addCode(program);
  // What the template itself tests, as in `{% if "shop.mail" in plugins %}`, is left to the last pass.
  for (const span of kept) reading.settle(span);
}
