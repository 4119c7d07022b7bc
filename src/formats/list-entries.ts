import type { Edit } from "./edit.js";
import type { Span } from "./lines.js";
import type { MarkedText } from "./marked-text.js";
import { type Scalar, type Setting, scalarAt } from "./setting.js";
import { type Word, wordBreakAt } from "./shell.js";

export interface Addition {
  text: string;
  /** For a file of lines: what follows on the new line, if not what follows on this one. */
  rest?: string | undefined;
}

/** One item of a list, in whatever way the file writes lists. New items are written like it. */
export interface Entry extends Span {
  /** Without the file's escapes. */
  text: string;
  replace(text: string): Edit[];
  append(additions: Addition[]): Edit[];
}

/** The characters that a scalar may hold without quotes. */
const BARE: Record<string, RegExp> = { toml: /^[\w-]+$/, yaml: /^[\w./^(\\](?:[^\s:#]|[:#](?=\S)|\s(?!#))*$/ };

interface Spelled extends Span {
  text: string;
  write(text: string): string;
}

/** The span takes in the quotes. */
function spelled({ start, end, text, quote }: Scalar, format: string, isInBrackets = false): Spelled {
  if (/^[|>]$/.test(quote)) return { start, end, text, write: (other) => other };
  const hasEscapes = quote.startsWith('"');
  const needsQuotes = (other: string) =>
    BARE[format]?.test(other) === false || (isInBrackets && /[,[\]{}]/.test(other));
  return {
    start: start - quote.length,
    end: end + quote.length,
    text: hasEscapes ? text.replace(/\\([\\"])/g, "$1") : text,
    write(other) {
      const escaped = other.replace(quote.length === 3 ? /\\(?![\r\n])/g : /[\\"]/g, "\\$&");
      if (quote) return quote + (hasEscapes ? escaped : other) + quote;
      return needsQuotes(other) ? `"${escaped}"` : other;
    },
  };
}

function entryOf(item: Spelled, append: Entry["append"]): Entry {
  const { start, end, text, write } = item;
  return { start, end, text, replace: (other) => [{ start, end, text: write(other) }], append };
}

function insertion(offset: number, pieces: string[]): Edit {
  return { start: offset, end: offset, text: pieces.join("") };
}

function onSameLine(item: Spelled, before: string, after = "", offset = item.end): Entry {
  return entryOf(item, (additions) => [
    insertion(
      offset,
      additions.map(({ text }) => before + item.write(text) + after),
    ),
  ]);
}

/** New lines start as the item's does, and go on with what stands between it and `end`. */
function onOwnLine(host: MarkedText, item: Spelled, end = item.end): Entry {
  const opening = host.lineEnd + host.text.slice(host.lineAt(item.start).start, item.start);
  const closing = host.text.slice(item.end, end);
  return entryOf(item, (additions) => [
    insertion(
      host.lineAt(end).end,
      additions.map(({ text, rest }) => opening + item.write(text) + (rest ?? closing)),
    ),
  ]);
}

function textAround(host: MarkedText, { start, end }: Span): [before: string, after: string] {
  return [host.text.slice(host.lineAt(start).start, start), host.text.slice(end, host.lineAt(end).end)];
}

/** A scalar of a list. One that stands alone becomes a list when more are added. */
export function listEntry(host: MarkedText, setting: Setting, scalar: Scalar, format: string): Entry {
  const isBlockItem = /^\s*- +(?:&\S+ +)?["']?$/.test(textAround(host, scalar)[0]);
  const item = spelled(scalar, format, setting.isList && !isBlockItem);
  const [before, after] = textAround(host, item);
  if (isBlockItem) return onOwnLine(host, item);
  if (!setting.isList) {
    const inList = onSameLine(spelled(scalar, format, true), ", ");
    return entryOf(item, (more) => [insertion(item.start, ["["]), ...inList.append(more), insertion(item.end, ["]"])]);
  }
  if (before.trim() !== "") return onSameLine(item, ", ");
  return /^,\s*(?:#|\/\/|$)/.test(after)
    ? onOwnLine(host, item, item.end + 1)
    : onSameLine(item, `,${host.lineEnd}${before}`);
}

/** One of the words that commas or white space divide, inside a scalar. */
export function dividedEntry(host: MarkedText, span: Span, divider: string): Entry {
  const item = spelled(scalarAt(host.text, span), "");
  const [before, after] = textAround(host, span);
  if (before.trim() === "" && /^,\s*(?:#|$)/.test(after)) return onOwnLine(host, item, item.end + 1);
  if (before.trim() === "" && /^\s*(?:#|$)/.test(after)) {
    const hasCommas = /,\s*$/.test(host.text.slice(Math.max(0, span.start - 200), span.start));
    return hasCommas ? onSameLine(item, `,${host.lineEnd}${before}`) : onOwnLine(host, item);
  }
  const seen = /^, ?(?=\S)/.exec(after)?.[0] ?? /, ?$/.exec(before)?.[0];
  return onSameLine(item, seen ?? divider.replace("\n", host.lineEnd));
}

/** The last key of a setting. New keys get the same value. */
export function keyEntry(host: MarkedText, setting: Setting, key: Scalar, format: string): Entry {
  const item = spelled(key, format);
  const [before] = textAround(host, item);
  if (/^\s*(?:[\w-]+\.)*$/.test(before)) return onOwnLine(host, item, setting.span.end);
  return onSameLine(item, ", ", host.text.slice(item.end, setting.span.end), setting.span.end);
}

/** The first word of a line whose rest, up to `end`, says what holds for it. */
export function lineEntry(host: MarkedText, word: Span, end: number): Entry {
  return onOwnLine(host, spelled(scalarAt(host.text, word), ""), end);
}

/** An operand of a command, or the value of an option that may be given many times. `first` is the word that it starts in. */
export function wordEntry(host: MarkedText, value: Span, first: Word): Entry {
  const opensString = !first.quote && /["']/.test(host.text[first.start - 1] ?? "");
  const option = host.text.slice(first.start, value.start);
  const ownQuote = first.quote ? "" : (/["']$/.exec(option)?.[0] ?? "");
  const wordBreak = (opensString ? undefined : wordBreakAt(host.text, first.start)) ?? " ";
  return onSameLine(spelled(scalarAt(host.text, value), ""), ownQuote + wordBreak + option);
}

/** The name of a section of `.editorconfig`, which takes alternatives in braces. */
export function bracedEntry(host: MarkedText, name: Span): Entry {
  const item = spelled(scalarAt(host.text, name), "");
  const inner = onSameLine(item, ",");
  return entryOf(item, (more) => [insertion(name.start, ["{"]), ...inner.append(more), insertion(name.end, ["}"])]);
}
