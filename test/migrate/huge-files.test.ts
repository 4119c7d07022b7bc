import { expect, test } from "vitest";
import { focusOn } from "../../src/references/values/focus.js";
import { open } from "../support/in-process.js";
import { plan } from "./support.js";

const FILLER = `data = [${"0, ".repeat(1_500_000)}]\n`;
const CODE = "import pkg.sub\n@@alias = pkg.sub\nother = 1\ndef f(sub):\n    return pkg.sub.go(sub)\nalias.go()\n";
const files = (filler) => ({ "pkg/__init__.py": "", "pkg/sub.py": "", "big.py": CODE.replace("@@", filler) });

test("a huge file is parsed only where the move bears on it, and is rewritten as a small one is", () => {
  const facts = open(files(FILLER)).sources.get("big.py");
  const parsed = facts.syntaxAround(focusOn(facts, ["pkg", "sub", "other"]).offsets);
  expect(parsed.map(({ start }) => facts.source.lineOf(start))).toEqual([1, 3, 4, 5, 7]);

  const rewritten = (filler) => plan(files(filler), ["pkg.sub=other.sub"]).text("big.py").replace(filler, "");
  expect(rewritten("")).toContain("from other import sub as other_sub\n");
  expect(rewritten(FILLER)).toBe(rewritten(""));
});

/** With so many names, a search for the statements that matter gives up. */
const REPEATED = Array.from(
  { length: 120 },
  (_, n) => `def f${n}(a, b=pkg.sub.B):
    return [pkg.sub.go(a, ${n}) for _ in f"{pkg.sub.B}"]
class C${n}(pkg.sub.Base):
    def __init__(self): self.x = pkg.VERSION
`,
);
const PADDING = `${"#".repeat(4 * 2 ** 20)}\n`;
const around = (middle, head = "import pkg.sub\n") =>
  `${head}${REPEATED.slice(0, 60).join("")}${middle}\n${REPEATED.slice(60).join("")}`;
const withBig = (text) => ({ "pkg/__init__.py": "VERSION = 1\n", "pkg/sub.py": "", "big.py": text });

test("of a huge file's like functions, only the first is kept as syntax", () => {
  const facts = open(withBig(around("") + PADDING)).sources.get("big.py");
  const { offsets, repeats } = focusOn(facts, ["pkg", "sub", "other"]);
  const parsed = facts.syntaxAround(offsets.toSorted((a, b) => a - b));
  expect(parsed.map(({ start }) => facts.source.lineOf(start))).toEqual([1, 2, 4]);
  expect([...repeats.values()].map(({ length }) => length)).toEqual([119, 119, 119, 119, 119]);
});

test.for([
  ["nothing else", ""],
  ["a parameter with the new name", "def g(other): return pkg.sub.go(other)"],
  ["a parameter with the old name", "def g(pkg): return pkg.sub.go()"],
  ["the package bound anew", "pkg = None"],
  ["a second import", "import pkg.sub"],
  ["an import in a function", "def g():\n    import pkg.sub\n    return pkg.sub.go()"],
  ["an alias in a function", "def g():\n    p = pkg\n    return p.sub.go()"],
  ["a use with blanks in it", "def g(): return pkg . sub.go()\ndef h(): return pkg  .sub.go()"],
  ["an assignment to the module", "def g(): pkg.sub = 1\ndef h(): pkg.sub = 2"],
  ["getattr", 'def g(): return getattr(pkg.sub, "a")\ndef h(): return getattr(pkg, "sub")'],
  ["a decorator", "@pkg.sub.go\ndef g(): pass\n@pkg.sub.go\ndef h(): pass"],
  ["a string handed to a function", 'def g(a):\n    pkg.sub.go()\n    return mock.patch(a)\ng("pkg.sub.go")'],
  ["a call of one of them", 'f70("pkg.sub")'],
  ["a computed import", "def g(a): return importlib.import_module(a)"],
  ["a syntax error", "def g(): return 1 1"],
])("like functions in a huge file are rewritten as in a small one, around %s", ([, middle]) => {
  const text = around(middle, "import importlib\nfrom unittest import mock\nimport pkg.sub\n");
  const outcome = (padding) => {
    const planned = plan(withBig(text + padding), ["pkg.sub=other.sub"]);
    const { notes, counts } = planned.migration;
    return { text: planned.text("big.py").replace(padding, ""), notes, counts };
  };
  expect(outcome(PADDING)).toEqual(outcome(""));
});
