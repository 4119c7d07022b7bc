// Turns a captured terminal into a picture: tmux capture-pane -e -p | node scripts/screenshot.js > docs/browser.svg
import { readFileSync } from "node:fs";
import stringWidth from "string-width";

const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [8.4, 18, 12];
const [BACKGROUND, FOREGROUND] = ["#1e2127", "#d7dae0"];
const PALETTE = ["#5c6370", "#e06c75", "#98c379", "#e5c07b", "#61afef", "#c678dd", "#56b6c2", "#d7dae0"];
const STYLES = {
  0: { bold: false, dim: false, italic: false, underline: false, inverse: false, colour: FOREGROUND },
  1: { bold: true },
  2: { dim: true },
  3: { italic: true },
  4: { underline: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  23: { italic: false },
  24: { underline: false },
  27: { inverse: false },
  39: { colour: FOREGROUND },
  ...Object.fromEntries(PALETTE.map((colour, index) => [30 + index, { colour }])),
};
/** Borders are drawn as paths from the middle of their cell, since few fonts make them meet. */
const [RIGHT, DOWN] = [CELL_WIDTH / 2, CELL_HEIGHT / 2];
const BORDERS = {
  "─": `m${-RIGHT} 0h${CELL_WIDTH}`,
  "│": `m0 ${-DOWN}v${CELL_HEIGHT}`,
  "╭": `m0 ${DOWN}q0 ${-DOWN} ${RIGHT} ${-DOWN}`,
  "╮": `m0 ${DOWN}q0 ${-DOWN} ${-RIGHT} ${-DOWN}`,
  "╰": `m0 ${-DOWN}q0 ${DOWN} ${RIGHT} ${DOWN}`,
  "╯": `m0 ${-DOWN}q0 ${DOWN} ${-RIGHT} ${DOWN}`,
};

const cells = (count) => Number((count * CELL_WIDTH).toFixed(1));
const borders = { bright: "", dim: "" };
const [backs, texts] = [[], []];

function draw(run, column, row, { bold, dim, italic, underline, inverse, colour }) {
  const [x, y, width] = [cells(column), row * CELL_HEIGHT, cells(stringWidth(run))];
  if (inverse) backs.push(`<rect x="${x}" y="${y}" width="${width + 0.5}" height="${CELL_HEIGHT}" fill="${colour}"/>`);
  if (run in BORDERS) borders[dim ? "dim" : "bright"] += `M${cells(column + 0.5)} ${y + DOWN}${BORDERS[run]}`;
  else if (run.trim()) {
    const attributes = [
      `x="${x}" y="${y + 13}" textLength="${width}" fill="${inverse ? BACKGROUND : colour}"`,
      bold && 'font-weight="bold"',
      dim && 'opacity=".6"',
      italic && 'font-style="italic"',
      underline && 'text-decoration="underline"',
    ];
    const escaped = run.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
    texts.push(`<text ${attributes.filter(Boolean).join(" ")}>${escaped}</text>`);
  }
}

const lines = readFileSync(0, "utf8").trimEnd().split("\n");
const style = { ...STYLES[0] };
let columns = 0;
for (const [row, line] of lines.entries()) {
  let column = 0;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colours come as escape sequences
  for (const [run, codes] of line.matchAll(/\x1b\[([\d;]*)m|[!-~]+(?: [!-~]+)*| +|./gu)) {
    if (codes !== undefined) for (const code of codes.split(";")) Object.assign(style, STYLES[Number(code)]);
    else {
      draw(run, column, row, style);
      column += stringWidth(run);
    }
  }
  columns = Math.max(columns, column);
}

const [width, height] = [cells(columns) + 2 * MARGIN, lines.length * CELL_HEIGHT + 2 * MARGIN];
console.log(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>pkgtree tree -i</title>
<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>
<g transform="translate(${MARGIN} ${MARGIN})" font-family="Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="14">
<path d="${borders.bright}" fill="none" stroke="${FOREGROUND}"/>
<path d="${borders.dim}" fill="none" stroke="${FOREGROUND}" opacity=".4"/>
${[...backs, ...texts].join("\n")}
</g>
</svg>`);
