// Runs the `console` blocks of a page in a copy of fixtures/stockroom. As a script, it writes their output into the pages.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PAGES = ["README.md", "docs/walk-through.md"];

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
/** A `console` block, or one that follows `<!-- save as FILE -->`. */
const BLOCK = /^(?:```console\n|<!-- save as (\S+) -->\n\n?```\w*\n)(.*?)^```$/gms;
const { VIRTUAL_ENV, CONDA_PREFIX, PYTHONPATH, FORCE_COLOR, ...inherited } = process.env;
const ENV = { ...inherited, PYTHONDONTWRITEBYTECODE: "1", NO_COLOR: "1", NODE: process.execPath };

function outputOf(command, cwd) {
  const script = `exec 2>&1; pkgtree() { "$NODE" "$PKGTREE" "$@"; }; ${command}`;
  const env = { ...ENV, PKGTREE: inRepository("bin/pkgtree.js") };
  const { stdout, status } = spawnSync("sh", ["-c", script], { cwd, env, encoding: "utf8" });
  return stdout.replace(/(?<=^Ran \d+ tests? in )[\d.]+s$/m, "0.002s") + (status === 0 ? "" : `[exit ${status}]\n`);
}

export function pageText(page) {
  return readFileSync(inRepository(page), "utf8");
}

/** The page as it should read. */
export function replayed(page) {
  const home = mkdtempSync(join(tmpdir(), "pkgtree-transcript-"));
  const project = join(home, "stockroom");
  cpSync(inRepository("fixtures/stockroom"), project, { recursive: true });
  try {
    return pageText(page).replace(BLOCK, (block, file, body) => {
      if (file) writeFileSync(join(project, file), body);
      const commands = file ? [] : body.match(/(?<=^\$ ).*/gm);
      const lines = commands.map((command) => `$ ${command}\n${outputOf(command, project)}`);
      return file ? block : `\`\`\`console\n${lines.join("")}\`\`\``;
    });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const page of PAGES) writeFileSync(inRepository(page), replayed(page));
}
