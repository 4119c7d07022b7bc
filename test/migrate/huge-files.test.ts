import { expect, test } from "vitest";
import { focusOn } from "../../src/references/values/focus.js";
import { open } from "../support/in-process.js";
import { plan } from "./support.js";

const FILLER = `data = [${"0, ".repeat(1_500_000)}]\n`;
const CODE = "import pkg.sub\n@@alias = pkg.sub\nother = 1\ndef f(sub):\n    return pkg.sub.go(sub)\nalias.go()\n";
const files = (filler) => ({ "pkg/__init__.py": "", "pkg/sub.py": "", "big.py": CODE.replace("@@", filler) });

test("a huge file is parsed only where the move bears on it, and is rewritten as a small one is", () => {
  const facts = open(files(FILLER)).sources.get("big.py");
  const parsed = facts.syntaxAround(focusOn(facts, ["pkg", "sub", "other"]));
  expect(parsed.map(({ start }) => facts.source.lineOf(start))).toEqual([1, 3, 4, 5, 7]);

  const rewritten = (filler) => plan(files(filler), ["pkg.sub=other.sub"]).text("big.py").replace(filler, "");
  expect(rewritten("")).toContain("from other import sub as other_sub\n");
  expect(rewritten(FILLER)).toBe(rewritten(""));
});
