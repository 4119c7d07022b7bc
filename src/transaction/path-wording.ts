export const UNDO_COMMAND = "`pkgtree migrate --undo`";
const MOST_LISTED = 20;

/** A journal may come from a stranger, and a file name may hold terminal escapes. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Indented lines to follow a colon. */
export function listed(lines: string[]): string {
  const shown = lines.slice(0, MOST_LISTED).map(printable);
  if (lines.length > shown.length) shown.push(`and ${lines.length - shown.length} more`);
  return shown.map((line) => `\n  ${line}`).join("");
}
