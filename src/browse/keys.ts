import type { Key } from "ink";

const NAMED: [keyof Key, string][] = [
  ["upArrow", "up"],
  ["downArrow", "down"],
  ["leftArrow", "left"],
  ["rightArrow", "right"],
  ["pageUp", "page-up"],
  ["pageDown", "page-down"],
  ["home", "home"],
  ["end", "end"],
  ["return", "enter"],
  ["escape", "escape"],
  ["tab", "tab"],
  ["backspace", "backspace"],
  // Most terminals send DEL for the backspace key.
  ["delete", "backspace"],
];

const IN_TEXT: Record<string, string> = {
  "\r": "enter",
  "\n": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
};

/** The keys in one piece of input, each a name or a single character. Fast typing and pasting bring several at once. */
export function keysIn(input: string, key: Key): string[] {
  const named = NAMED.find(([flag]) => key[flag]);
  if (named) return [named[1]];
  if (key.ctrl) return [`ctrl-${input}`];
  // An Escape and the key after it arrive as one when they are close together.
  const keys = key.meta ? ["escape"] : [];
  for (const character of input) {
    const code = character.charCodeAt(0);
    keys.push(IN_TEXT[character] ?? (code < 32 ? `ctrl-${String.fromCharCode(code + 96)}` : character));
  }
  return keys;
}

export const KEY_HELP: readonly (readonly [keys: string, meaning: string])[] = [
  ["↑ ↓  k j", "move"],
  ["PgUp PgDn  g G", "move by a page; to the first or last row"],
  ["→ l", "unfold; on a module, go to its imports"],
  ["← h", "fold, or go to the package around"],
  ["Space", "fold or unfold"],
  ["Tab", "switch between the tree and the imports"],
  ["Enter", "follow the import or importer under the cursor"],
  ["b Backspace", "go back"],
  ["/", "search; Enter jumps to the match, Esc cancels"],
  ["s", "switch strategy, and mark what changes with ±"],
  ["n N", "go to the next or previous module that changes"],
  ["?", "show or hide this help"],
  ["q", "quit"],
];
