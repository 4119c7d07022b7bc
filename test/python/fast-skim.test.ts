import fc from "fast-check";
import { expect, test } from "vitest";
import { fastSkimmer } from "../../src/python/lexer/fast-skim.js";
import { visitEveryStatement, visitStops } from "../../src/python/lexer/lexer.js";
import { LineSkimmer } from "../../src/python/lexer/skim.js";
import { BIN, makeProject, pkgtree, run } from "../support/project.js";

const LINES = [
  ..."import a|import a.b as c, d|from . import e|from f import (g,\n  h)|cimport i|from x".split("|"),
  ..."from ..p.q import r as s, t,|from p import (a as\n b, # c\n d,\n)|from p import *|import *|from .import u".split(
    "|",
  ),
  ..."import a . b|import a as b.c|import é|import 1a|from p import ()|import a; import b # c|from p import(a)x".split(
    "|",
  ),
  ..."lazy import a|lazy\tfrom b import c|lazy \\\nimport d|lazy = 1|lazy\t= 1|from lazy import e".split("|"),
  ..."try:|except ImportError:|except KeyError:|finally:|else:|def f():|class C:|with suppress(ImportError):".split(
    "|",
  ),
  ..."if TYPE_CHECKING:|if not TYPE_CHECKING:|elif __name__ == '__main__':|async def g():|for x in y:".split("|"),
  ..."x = 1|x = 1; import j|if x: import k|x = {1: 2,\n3: 4}|x = \\\n 1|# import no||\f|x = (|)|]|important".split("|"),
  ...`"""\nimport no\n"""|'import no'|'\\''|f"{x['a']:{w}} {"#"}"|rf'\\{x}'|f"\\N{DASH}{{"|"open|f"{|'''`.split("|"),
];
// One broken line makes it give up, so sound imports must be common.
const text = fc.oneof({ arbitrary: fc.constantFrom(...LINES), weight: 3 }, fc.constantFrom(...LINES.slice(0, 5)));
const line = fc.tuple(fc.constantFrom("", "", "  ", "    ", "\t", " ".repeat(20)), text);
const source = fc
  .tuple(fc.array(line, { maxLength: 14, size: "max" }), fc.constantFrom("\n", "\n", "\r\n", "\r"))
  .map(([lines, lineEnd]) =>
    Buffer.from(
      lines
        .map((parts) => parts.join(""))
        .join("\n")
        .replaceAll("\n", lineEnd),
    ),
  );

test("the WebAssembly shortcut finds what visiting every statement finds, or gives up", () => {
  const numRuns = 5000 * Number(process.env.FUZZ_SCALE ?? 1);
  let answered = 0;
  const agrees = fc.property(source, (bytes) => {
    const fast = visitStops(bytes, fastSkimmer());
    if (fast) expect(fast).toEqual(visitEveryStatement(bytes));
    if (fast?.statements.length) answered++;
  });
  fc.assert(agrees, { seed: 1, numRuns });
  expect(answered).toBeGreaterThan(numRuns / 5);
});

test("it ends a block where the byte loop does, or gives up", () => {
  let answered = 0;
  const agrees = fc.property(source, fc.constantFrom(0, 2, 4), (bytes, indent) => {
    const end = fastSkimmer().blockEnd(bytes, 0, indent);
    if (end >= 0) expect(end).toBe(new LineSkimmer(bytes).blockEndByBytes(0, indent));
    if (end > 0 && end < bytes.length) answered++;
  });
  fc.assert(agrees, { seed: 1, numRuns: 3000 * Number(process.env.FUZZ_SCALE ?? 1) });
  expect(answered).toBeGreaterThan(1000);
});

test("names stay right when its tables are full", () => {
  for (const prefix of ["a", "b"]) {
    const names = Array.from({ length: 60_000 }, (_, index) => `${prefix}${index}`);
    for (const part of [names.slice(0, 15_000), names.slice(15_000, 30_000), names.slice(30_000)]) {
      const { statements } = visitStops(Buffer.from(part.map((name) => `import ${name}\n`).join("")), fastSkimmer());
      expect(statements.map(({ names }) => names[0].name).join()).toBe(part.join());
    }
  }
});

test("the graph is the same bytes without WebAssembly, also for a file that outgrows its memory", () => {
  const files = { "a.py": "import b\n", "b.py": `${"x = 1\n".repeat(400_000)}import c\n`, "c.py": "import a, b\n" };
  const dir = makeProject(files);
  const { stdout } = pkgtree(dir, "graph");
  expect(JSON.parse(stdout)).toEqual({ "a.py": ["b.py"], "b.py": ["c.py"], "c.py": ["a.py", "b.py"] });
  expect(run(process.execPath, ["--jitless", BIN, "graph"], dir).stdout).toBe(stdout);
});
