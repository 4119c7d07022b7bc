import { describe, expect, test } from "vitest";
import { runsAtLoad } from "../../src/python/lexer/import-context.js";
import { describeImport } from "../../src/python/lexer/import-statement.js";
import { findImports } from "../../src/python/lexer/lexer.js";

const lex = (text: string) => findImports(Buffer.from(text));
const importsOf = (text: string) => lex(text).statements.map((each) => `${each.line}: ${describeImport(each)}`);

test.each([
  ["import a.b as c, d", "1: import a.b as c, d"],
  ["from ...a.b import (c as d, # why\n  e,\n)", "1: from ...a.b import c as d, e"],
  ["from.import a", "1: from . import a"],
  ["from . . a import*", "1: from ..a import *"],
  ["from .importer import(a)", "1: from .importer import a"],
  ["from .cimport import a", "1: from .cimport import a"],
  ["from . cimport a", "1: from . cimport a"],
  ["import a . \\\n  b", "1: import a.b"],
  ["import \uff41, cafe\u0301", "1: import a, caf\u00e9"],
  ["lazy import a.b as c", "1: lazy import a.b as c"],
  ["if x: lazy \\\n from . import (a)", "1: lazy from . import a"],
  ["from lazy import lazy", "1: from lazy import lazy"],
  ["x = 1; import a", "1: import a"],
  ["if x[1:2]: import a", "1: import a"],
  ["\r\r\n\n\fimport a\x1a", "4: import a"],
  ["print >>f, `x`, 0777L\nimport a", "2: import a"],
])("%j", (text, expected) => {
  expect(importsOf(text)).toEqual([expected]);
  expect(lex(text).damage).toBeUndefined();
});

test.each([
  "# import no",
  "'''\nimport no\n'''",
  "'\\\nimport no'",
  'r"\\"; import no"',
  'rb"""\\"""\nimport no"""',
  'f"{x["; import no"]}"',
  'f"{f"{f"{1}"}"}; import no"',
  'f"""{x # """\n}\nimport no"""',
  'f"{x:\'>{width}} {{ \\N{DIGIT ONE}"',
  'rf"\\{x["a"]}"',
  't"{x["; import no"]!r}"',
  'x = 1 if"{"else 2',
  "x = (yield\n  from no)",
  "raise E \\\n  from no",
  "lazy = lazy.importer(lazy)",
  "important = imports = from_ = cimport = 1",
])("%j holds no import, and hides none", (text) => {
  const { statements, damage } = lex(`${text}\nimport yes\n`);
  expect([statements.map(describeImport), damage]).toEqual([["import yes"], undefined]);
});

test("spans count bytes", () => {
  const bytes = Buffer.from("é = 1; from .p import (a as b, c)  # d\n");
  const [statement] = findImports(bytes).statements;
  const texts = [statement, statement.from, ...statement.names].map(
    ({ start, end }) => `${bytes.subarray(start, end)}`,
  );
  expect(texts).toEqual(["from .p import (a as b, c)", ".p", "a as b", "c"]);
});

test.each(["x = 'open", "x = '''open", "f(a,", 'f"{x', "from a import", "import a b", "import a,"])(
  "%j is reported as damage, and the next import is still found",
  (line) => {
    const { statements, damage } = lex(`pass\n${line}\nimport yes\n`);
    expect(statements.map(describeImport)).toEqual(["import yes"]);
    expect(damage).toBeGreaterThanOrEqual(5);
    expect(damage).toBeLessThan(5 + line.length);
  },
);

describe("the context of `import a`", () => {
  test.each([
    ["if x:\n  pass\nimport a", ""],
    ["class C:\n  import a", "class"],
    ["try:\n  async def f():\n    class C: import a\nexcept: pass", "function"],
    ["def f():\n\n# comment\n\tx = (\n1)\n        import a", "function"],
    ["try: import a\nfinally: pass", "inTry"],
    ["try:\n  import a\nexcept KeyError:\n  pass", "inTry"],
    ["try:\n  import a\nexcept KeyError:\n  pass\nexcept (OSError, ImportError):\n  pass", "inTry guarded"],
    ["try:\n  try: import a\n  finally: pass\nexcept:\n  pass", "inTry guarded"],
    ["try: pass\nexcept ImportError: import a", "fallback conditional"],
    ["try: pass\nexcept ImportError: pass\nelse: import a", "conditional"],
    ["with suppress(ImportError):\n  import a", "guarded"],
    ["with open(f):\n  import a", ""],
    ["match x:\n  case 1:\n    import a", "conditional"],
    ["if typing.TYPE_CHECKING:\n  import a", "typeChecking conditional"],
    ["if v >= (3, 11) and TYPE_CHECKING:\n  import a", "typeChecking conditional"],
    ["if not TYPE_CHECKING: pass\nelse: import a", "typeChecking conditional"],
    ["if TYPE_CHECKING: pass\nelse: import a", "conditional"],
    ["if not TYPE_CHECKING: import a", "conditional"],
    ["if TYPE_CHECKING or docs: import a", "conditional"],
    ["if ('__main__' == __name__):\n  import a", "mainOnly conditional"],
    ["if __name__ == '__main__' or run:\n  import a", "conditional"],
  ])("%j is %j", (text, expected) => {
    const [{ context }] = lex(text).statements;
    const flags = Object.entries(context).flatMap(([flag, value]) => (value === true ? [flag] : []));
    expect([...(context.scope === "module" ? [] : [context.scope]), ...flags].join(" ")).toBe(expected);
  });
});

test("a lazy import starts at its keyword, and does not run as the module loads", () => {
  const { statements } = lex("lazy import a\nif x:\n  lazy from b import c\nimport d\n");
  expect(statements.map(({ start, context }) => [start, context.conditional, runsAtLoad(context)])).toEqual([
    [0, false, false],
    [22, true, false],
    [43, false, true],
  ]);
});
