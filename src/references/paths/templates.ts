import { hasFields } from "../../python/parser/literal.js";
import type { StringLiteral } from "../../python/parser/syntax.js";
import type { Frame } from "./frame.js";
import { concatenated, type PathValue, type Piece, textValue } from "./path-value.js";

/** No path is longer, and a text that is would only slow the search. */
const LONGEST_PATH = 1000;

/** A literal, with its fields filled in. */
export function literalValue(frame: Frame, literal: StringLiteral): PathValue | undefined {
  if (literal.end - literal.start > LONGEST_PATH) return undefined;
  const values = literal.parts.flatMap((part) => {
    const piece = {
      text: frame.source.slice(part.start, part.end),
      ...(frame.isOutermost && { start: part.start, literal: literal.start }),
    };
    if (!hasFields(part)) return textValue([piece]);
    return filled(piece, /\{[^{}]*\}/g, (slot, offset) => {
      const start = part.start + offset + 1;
      const end = start + Buffer.byteLength(slot) - 2;
      return frame.path(literal.fields.find((field) => field.start === start && field.end === end));
    });
  });
  return concatenated(values);
}

/** `template % values` and `template.format(values)`. `valueFor` takes a slot's position or its name. */
export function formatted(
  template: PathValue,
  style: "%" | "format",
  valueFor: (slot: number | string) => PathValue | undefined,
): PathValue | undefined {
  const [piece] = template.tail;
  if (template.anchor || template.tail.length !== 1 || piece?.text === undefined) return undefined;
  let next = 0;
  const values = filled({ ...piece, text: piece.text }, style === "%" ? /%(?!%)\S/g : /\{[^{}]*\}/g, (slot) => {
    const name = style === "%" ? "" : slot.slice(1, -1);
    const value = valueFor(name === "" ? next++ : /^\d+$/.test(name) ? Number(name) : name);
    return style === "%" && slot !== "%s" ? undefined : value;
  });
  const value = concatenated(values);
  return value && { ...value, parts: [...value.parts, ...template.parts] };
}

function filled(
  piece: Piece & { text: string },
  slots: RegExp,
  valueAt: (slot: string, offset: number) => PathValue | undefined,
): (PathValue | undefined)[] {
  const offsetOf = (index: number) => Buffer.byteLength(piece.text.slice(0, index));
  const between = (from: number, to?: number) => {
    const text = piece.text.slice(from, to);
    return text
      ? [
          textValue([
            {
              text,
              literal: piece.literal,
              start: piece.start === undefined ? undefined : piece.start + offsetOf(from),
            },
          ]),
        ]
      : [];
  };
  let done = 0;
  const values = [...piece.text.matchAll(slots)].flatMap((match) => {
    const before = between(done, match.index);
    done = match.index + match[0].length;
    return [...before, valueAt(match[0], offsetOf(match.index))];
  });
  return [...values, ...between(done)];
}
