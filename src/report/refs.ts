import type { Referrer } from "../api/refs.js";
import { type Colours, plural, printable, widest } from "./style.js";

const HEADINGS: Record<Referrer["kind"], string> = {
  import: "Imports",
  use: "Uses",
  name: "Names in strings, settings, commands and documents",
  path: "Paths",
  pattern: "Patterns",
};

const WIDEST_TEXT = 120;

export function renderReferrers(subject: string, found: readonly Referrer[], colours: Colours): string {
  if (found.length === 0) return `${printable(`Nothing refers to ${subject}.`)}\n`;
  const groups = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const lines = new Map(
      found.filter((each) => each.kind === kind).map((each) => [printable(`${each.file}:${each.line}`), each]),
    );
    const width = widest(lines.keys());
    const rows = [...lines].map(([place, { text, evidence }]) => {
      const shown = text.length > WIDEST_TEXT ? `${text.slice(0, WIDEST_TEXT - 3)}...` : text;
      const doubt = evidence === "likely" ? colours.yellow("  (likely)") : "";
      return `  ${colours.dim(place.padEnd(width))}  ${printable(shown)}${doubt}\n`;
    });
    return rows.length > 0 ? `${colours.bold(`${heading} (${rows.length})`)}\n${rows.join("")}\n` : [];
  });
  const places = new Set(found.map(({ file, line }) => `${file}:${line}`)).size;
  const files = new Set(found.map(({ file }) => file)).size;
  return `${groups.join("")}${printable(subject)}: ${plural(places, "line")} in ${plural(files, "file")}\n`;
}
