import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { stronglyConnected } from "../src/graph/traversal.js";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const LAYERS =
  "python formats scan resolve references graph check plan transaction migrate api report browse cli".split(" ");

const FILES = readdirSync(SOURCE, { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => path.replaceAll("\\", "/"));

const IMPORTS = FILES.flatMap((file) =>
  [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)].map(([, written]) => {
    const stem = posix.join(posix.dirname(file), written);
    return { file, imported: FILES.find((path) => path.replace(/(?:\.d)?\.tsx?$/, "") === stem) ?? stem };
  }),
);

/** Files directly in src/ have none. They serve every layer, but for the entry point of the library. */
const folderOf = (path) => (path.includes("/") ? path.split("/")[0] : undefined);
const layerOf = (path) => (path === "index.ts" ? LAYERS.length : LAYERS.indexOf(folderOf(path)));

/** The imports of a folder that lead anywhere but to itself, to the shared files and to `allowed`. */
function strays(folder, allowed) {
  const isAllowed = (path) => [undefined, folder, ...allowed].includes(folderOf(path));
  return IMPORTS.filter(({ file, imported }) => folderOf(file) === folder && !isAllowed(imported));
}

test("every folder is a layer", () => {
  expect(new Set(FILES.map(folderOf))).toEqual(new Set([undefined, ...LAYERS]));
});

test("a folder imports only from the layers before it", () => {
  expect(IMPORTS.length).toBeGreaterThan(FILES.length);
  expect(IMPORTS.filter(({ file, imported }) => layerOf(imported) > layerOf(file))).toEqual([]);
});

test("no files import each other in a cycle, not even for types", () => {
  const importsOf = (path) => IMPORTS.filter(({ file }) => file === path).map(({ imported }) => imported);
  expect(stronglyConnected(FILES, importsOf).filter((group) => group.length > 1)).toEqual([]);
});

test("the command line goes through the API", () => {
  expect(strays("cli", ["api", "report", "browse"])).toEqual([]);
});

test("formats know nothing of modules, and the transaction nothing of Python", () => {
  expect(strays("formats", ["python"])).toEqual([]);
  expect(strays("transaction", ["formats", "scan"])).toEqual([]);
});
