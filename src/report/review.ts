import type { Candidate } from "../api/review.js";
import { type Colours, printable } from "./style.js";

/** A minified file must not fill the screen. */
const WIDEST = 200;

export const REVIEW_KEYS = `y  rewrite it
n  leave it, with no note
a  rewrite it, and all later ones with the same cause
d  leave it, and all later ones with the same cause
s  skip it: it stays in the notes
b  go back to the last question
q  skip all the rest
`;

export function renderCandidate({ place, notes, context }: Candidate, position: string, colours: Colours): string {
  const width = String(context.at(-1)?.line).length;
  const lines = context.map(({ line, text }) => {
    const shown = `${String(line).padStart(width)} | ${printable(text.length > WIDEST ? `${text.slice(0, WIDEST)}...` : text)}`;
    return line === notes[0].line ? colours.bold(`> ${shown}`) : colours.dim(`  ${shown}`);
  });
  const findings = notes.map(
    ({ message, advice }) =>
      `${printable(message)}\n  ${colours.dim(`-> ${printable(advice.replace(/,? or (?:use )?--accept.*/, ""))}`)}`,
  );
  return `\n${colours.cyan(printable(place))} ${colours.dim(`(${position})`)}\n${[...lines, ...findings].join("\n")}\n`;
}
