import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const LAYERS = ["python", "scan", "resolve", "analyze", "migrate", "report", "browse", "api", "cli"];

/** Files directly in src/ serve every layer, but for the entry point of the library. */
function layerOf(path) {
  return path.startsWith("index.") ? LAYERS.length : LAYERS.indexOf(path.split("/")[0]);
}

test("a folder imports only from the layers before it", () => {
  const files = readdirSync(SOURCE, { recursive: true }).filter((path) => /\.tsx?$/.test(path));
  const imports = files.flatMap((file) =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g)].map(([, written]) => ({
      file,
      imported: posix.join(posix.dirname(file), written),
    })),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ file, imported }) => layerOf(imported) > layerOf(file))).toEqual([]);
});
