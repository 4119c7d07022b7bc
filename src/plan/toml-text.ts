import { printable } from "../wording.js";

const WIDTH = 100;

/** Blocks of lines, with a blank line between. */
export function joinBlocks(blocks: readonly string[][]): string {
  return blocks.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

/** Control characters are spelled out first, so nothing can end the comment or reach the terminal. */
export function comment(text: string, hanging = ""): string[] {
  return fill(printable(text).split(" "), "# ", `# ${hanging}`);
}

/** Only identifiers move, and JSON's way of quoting them is TOML's too. */
export function entry(name: string, modules: readonly string[]): string[] {
  const quote = (text: string) => JSON.stringify(text);
  const line = `${quote(name)} = [${modules.map(quote).join(", ")}]`;
  if (line.length <= WIDTH) return [line];
  const items = modules.map((module) => `${quote(module)},`);
  return [`${quote(name)} = [`, ...fill(items, "  ", "  "), "]"];
}

function fill(words: readonly string[], firstPrefix: string, prefix: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push((last === undefined ? firstPrefix : prefix) + word);
  }
  return lines;
}
