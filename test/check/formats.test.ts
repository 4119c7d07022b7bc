import { join } from "node:path";
import { expect, test } from "vitest";
import { summaries } from "../support/in-process.js";
import { BIN, makeProject, pkgtree, run } from "../support/project.js";

const AWKWARD = {
  "shop/__init__.py": "",
  "shop/web.py": "",
  "shop/a,b 100%.py": "import shop.web\n",
  "pkgtree.toml": `[[contracts]]
name = "50% {0} [here](http://x)\\n::error::forged"
type = "protected"
protected_modules = ["shop.web"]
allowed_importers = []
broken_contract_guidance = "One\\n::warning::two"

[[contracts]]
name = "Ours"
type = "bespoke"
`,
};

test("an annotation is one line, whatever the project's text holds", () => {
  const { status, stdout } = pkgtree(makeProject(AWKWARD), "check", "--format", "github");
  const [annotation, ...rest] = stdout.trimEnd().split("\n");
  expect(status).toBe(1);
  expect(annotation).toMatch(/^::error file=shop\/a%2Cb 100%25\.py,line=1,title=pkgtree \(contract\)::shop/);
  expect(annotation).toMatch(/"50%25 \{0\} .*%0Afix: One%0A::warning::two$/);
  expect(rest).toEqual([
    "::notice title=pkgtree::Contracts: 1 broken, 1 not checked.",
    expect.stringMatching(
      /^::notice title=pkgtree::The contract "Ours" \(pkgtree.toml:8\) was not checked: bespoke is a custom/,
    ),
    "1 error in 3 files.",
  ]);
});

test("paths count from the top of GitHub's checkout", () => {
  const dir = makeProject({ "backend/p/__init__.py": "import p.gone\n" });
  const args = [BIN, "-C", join(dir, "backend"), "check", "--format", "github"];
  expect(run(process.execPath, args, dir, { GITHUB_WORKSPACE: dir }).stdout).toContain("file=backend/p/__init__.py,");
});

test("SARIF holds no placeholder or link of the project's making", () => {
  const [{ tool, results }] = JSON.parse(pkgtree(makeProject(AWKWARD), "check", "--format", "sarif").stdout).runs;
  const physicalLocation = { artifactLocation: { uri: "shop/a%2Cb%20100%25.py" }, region: { startLine: 1 } };
  expect(results).toMatchObject([
    {
      ruleId: tool.driver.rules[results[0].ruleIndex].id,
      level: "error",
      message: { text: expect.stringContaining("50% {{0}} \\[here\\](http://x)") },
      locations: [{ physicalLocation }],
      codeFlows: [{ threadFlows: [{ locations: [{ location: { physicalLocation } }] }] }],
    },
  ]);
});

test("--json and another format cannot both be had", () => {
  expect(pkgtree(makeProject(), "check", "--json", "--format", "github").status).toBe(2);
});

test.each([
  ["import p.gone  # noqa  # pkgtree: ignore[dangling, unresolved-import]", 0],
  ["from p.a import (  # pkgtree: ignore[missing-name]\n    one,\n    two,\n)", 0],
  ["from p.a import (\n    one,\n    two,\n)  # pkgtree: ignore[missing-name]", 0],
  ["from p.a import (\n    one,  # pkgtree: ignore[missing-name]\n    two,\n)", 1],
  ["import p.gone  # pkgtree: ignore", 1],
  ["# pkgtree: ignore[unresolved-import]\nimport p.gone", 1],
])("%j leaves %i", (code, count) => {
  expect(summaries({ "p/__init__.py": "", "p/a.py": "", "main.py": `${code}\n` })).toHaveLength(count);
});
