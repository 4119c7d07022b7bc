import type { Span } from "../../../formats/lines.js";
import type { Reading } from "../reading.js";

const WINDOW = 200;

/** What stands before a name that a documentation tool will show as code or link to. */
const MARKS = [
  /<(?:code|tt)>[~@!"']?$/,
  // Sphinx's fields, and the argument of any directive.
  /:(?:type \*{0,2}\w+|rtype|vartype \w+|ytype):[\w\s.,|[\]~]*$|:(?:param|raises?|except|exception) ~?$|^\s*\.\. [\w:-]+:: +$/,
  // Google's style of docstring, and Sphinx's mark for a short title.
  /^\s*\*{0,2}\w+ \((?:[\w.~]+(?:\[|,? ?\|? )){0,3}~?$|(?<![\w~])~$/,
  // The target of a link in MyST, mkdocstrings or reST.
  /\]\($|\]\[$|(?<![\w<])<(?=$)/,
  /<(?:class|module|enum) '$/,
];
const INLINE_CODE = /(`+)(?!`)[^`]*(?:\1|$)/g;

/** The text of its line before an offset. */
export function textBefore(reading: Reading, offset: number): string {
  return reading.text.slice(Math.max(reading.lineAt(offset).start, offset - WINDOW), offset);
}

/** Whether prose marks a name up as code. */
export function isMarkedAsCode(reading: Reading, name: Span): boolean {
  const before = textBefore(reading, name.start);
  const last = [...before.matchAll(INLINE_CODE)].at(-1);
  const isInline = last !== undefined && (last[0] === last[1] || !last[0].endsWith("`"));
  const isClosed = reading.text.slice(name.end, name.end + WINDOW).includes("`");
  return (isInline && isClosed) || MARKS.some((mark) => mark.test(before));
}
