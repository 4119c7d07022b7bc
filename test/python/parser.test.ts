import { expect, test } from "vitest";
import { stringValue } from "../../src/python/literal.js";
import { parse } from "../../src/python/parser.js";
import { Source } from "../../src/python/source.js";
import { dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../../src/python/walk.js";
import { PYTHON_2, PYTHON_3 } from "./samples.js";

/** The kinds of the statements, with bodies in brackets. */
function shapeOf(text: string, outline = false): string {
  const show = (body) =>
    body.map((each) => (each.keyword || each.kind) + (each.body ? `[${show(each.body)}]` : "")).join(" ");
  return show(parse(Source.fromText(text), { outline }));
}

function textsOf(text: string, kind: string): string[] {
  const source = Source.fromText(text);
  const texts: string[] = [];
  forEachStatement(parse(source), (statement) =>
    forEachExpression(expressionsOf(statement), (node) => {
      if (node.kind === kind) texts.push(stringValue(source, node) ?? source.slice(node.start, node.end));
    }),
  );
  return texts;
}

test("Python 3 parses whole", () => {
  expect(shapeOf(PYTHON_3)).toBe(
    "expression import import import import assign assign for[expression] assign assign try[import import] " +
      "except[raise] else[pass] finally[del] assign @ def[global with[expression] for[expression] with[return]] " +
      "class[assign assign assign] match[case[pass] case[assign]] while[assert]",
  );
});

test("Python 2 parses whole", () => {
  expect(shapeOf(PYTHON_2)).toBe("import print print expression exec def[if[raise] try[assign] except[print]]");
});

test("a line that does not parse costs only itself, and keeps its names and its block", () => {
  const text = "a = 1\ncdef p.q.T f(int n):\n  import x\nb = (1,\ndef g(): pass\n";
  expect(shapeOf(text)).toBe("assign unparsed[import] unparsed[] def[pass]");
  expect(textsOf(text, "attribute")).toEqual(["p.q.T", "p.q"]);
});

test("an outline skips the bodies of functions and classes, and no more", () => {
  const text = "def f():\n  x = '''\ny = 1'''\n# z\n  return\nif a:\n  class C: pass\n  b = 1\n";
  expect(shapeOf(text, true)).toBe("def[] if[class[] assign]");
});

test("strings are joined and unescaped, and fields are expressions", () => {
  expect(textsOf(String.raw`x = "a\x2e" 'b', r"\n", """c"""`, "string")).toEqual(["a.b", "\\n", "c"]);
  expect(textsOf('f"é{a.b:{c.d}} {{e.f}}"', "attribute")).toEqual(["a.b", "c.d"]);
});

test("far down a collection, numbers are dropped and all else is kept", () => {
  const [statement] = parse(Source.fromText(`x = [${"(1, -2.5), ".repeat(20_000)}p.q, "s", (1, n), 3]`));
  const { items } = statement.value;
  expect(items.length).toBeLessThan(6000);
  expect(items.slice(-3).map((item) => dottedNameOf(item) ?? item.kind)).toEqual(["p.q", "string", "tuple"]);
});
