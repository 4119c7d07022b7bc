import stringWidth from "string-width";
import { printable } from "../report/style.js";

/* Widths here count terminal cells, of which a Chinese character takes two and an accent none. */

const NARROW = /^[ -~\u2190-\u2193\u2500-\u257f●○▸▾±…·]*$/;

const segmenter = new Intl.Segmenter();

/** Text from a project, made safe. A tab would move the cursor by an unknown amount. */
export function clean(text: string): string {
  return printable(text.replaceAll("\t", " "));
}

export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

function graphemesOf(text: string): string[] {
  return NARROW.test(text) ? [...text] : Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function takeCells(graphemes: readonly string[], width: number): string[] {
  let used = 0;
  const end = graphemes.findIndex((grapheme) => {
    used += widthOf(grapheme);
    return used > width;
  });
  return graphemes.slice(0, end < 0 ? undefined : end);
}

export function cutEnd(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  return width < 1 ? "" : `${takeCells(graphemesOf(text), width - 1).join("")}…`;
}

/** For paths and dotted names, whose end says the most. */
export function cutStart(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const kept = takeCells(graphemesOf(text).reverse(), width - 1);
  return width < 1 ? "" : `…${kept.reverse().join("")}`;
}

/** Breaks after a space, or failing that after a dot or slash, or anywhere. The last line is cut. */
export function wrap(text: string, width: number, mostLines: number): string[] {
  const lines: string[] = [];
  let rest = text;
  while (lines.length < mostLines - 1 && widthOf(rest) > width) {
    const fits = takeCells(graphemesOf(rest), width).join("");
    const end = fits.lastIndexOf(" ") + 1 || Math.max(fits.lastIndexOf("."), fits.lastIndexOf("/")) + 1 || fits.length;
    lines.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  }
  return [...lines, cutEnd(rest, width)];
}

/** The spaces that fill a line of `width` cells which holds these texts. */
export function gap(width: number, ...texts: string[]): string {
  return " ".repeat(
    Math.max(
      0,
      texts.reduce((left, text) => left - widthOf(text), width),
    ),
  );
}
