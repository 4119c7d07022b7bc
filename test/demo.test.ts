import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { makeProject, run } from "./support/project.js";

test("the demo migrates the legacy project, whose tests then pass", () => {
  const demo = fileURLToPath(new URL("../scripts/demo.js", import.meta.url));
  const dir = makeProject();
  const { status, stdout, stderr } = run(process.execPath, [demo], dir, { TMPDIR: dir });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/utils.py +-> stockroom\/text.py/);
  expect(stderr).toMatch(/Ran 4 tests.*OK/s);
});
