import { expect, test } from "vitest";
import { stringValue } from "../../src/python/parser/literal.js";
import { parse } from "../../src/python/parser/parser.js";
import { dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../../src/python/parser/walk.js";
import { PythonFile } from "../../src/python/python-file.js";
import { Source } from "../../src/python/source.js";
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

test("a focus keeps the statements that hold it, and the blocks around them", () => {
  const text =
    "a = 1\nclass C:\n  b = 2\n  def f():\n    c(HERE)\n    d = 3\n  def g(): pass\nif e: pass\nelse: HERE = 4\nf = 5\n";
  const focus = [text.indexOf("HERE"), text.lastIndexOf("HERE")];
  const kept: string[] = [];
  forEachStatement(parse(Source.fromText(text), { focus }), ({ start }) => kept.push(text.slice(start, start + 4)));
  expect(kept).toEqual(["clas", "def ", "c(HE", "else", "HERE"]);
});

test("asking a file about one name gives what reading all of its top level does", () => {
  for (const text of [
    PYTHON_2,
    PYTHON_3,
    "from a import *\n__all__ = ['x']\nx = y.x\nif x:\n  del x\nfrom b import *\n",
  ]) {
    const open = () => new PythonFile("m.py", { read: () => Source.fromText(text) });
    const whole = open();
    for (const name of [...whole.topLevel.bindings.keys(), "absent"].filter((name) => name !== "*")) {
      const focused = open();
      expect([focused.publicNames, focused.bindingsOf(name)], name).toEqual([
        whole.publicNames,
        whole.bindingsOf(name),
      ]);
    }
  }
});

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

test("a parameter keeps its own default and annotation, and how it is passed", () => {
  const source = Source.fromText("def f(a, /, b: int = 1, *c, d='x', **e): pass\ndef g(*, k): pass\n");
  const text = (node) => node && source.slice(node.start, node.end);
  const shown = parse(source).map(({ parameters }) =>
    parameters.each.map((each) => [each.name.name, each.passed, text(each.annotation), text(each.default)].join()),
  );
  expect(shown).toEqual([["a,positional,,", "b,either,int,1", "c,*,,", "d,keyword,,'x'", "e,**,,"], ["k,keyword,,"]]);
});

test.each([{}, { lazyDefinitions: true }, { focus: [37, 80] }])(
  "a definition has its decorators under %j",
  (options) => {
    const source = Source.fromText(
      "@a.b(\n  1)\n# why\n@c\nclass C:\n  @d\n  def f(): pass\n  def g(): pass\ndef h(): pass   \n",
    );
    const found = {};
    forEachStatement(parse(source, options), ({ name, decorators }) => {
      if (name) found[name.name] = decorators.map(({ start, end }) => source.slice(start, end));
    });
    expect(found).toMatchObject({ C: ["a.b(\n  1)", "c"], f: ["d"], h: [] });
  },
);
