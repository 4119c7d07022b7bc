import { expect, test } from "vitest";
import { parse } from "../../src/python/parser/parser.js";
import { analyzeScopes } from "../../src/python/scopes/scopes.js";
import { Source } from "../../src/python/source.js";

/** The kind of scope that owns `p` in each `p.q`, in source order. */
function ownersIn(text: string): string {
  const { uses } = analyzeScopes(parse(Source.fromText(text)), {
    boundNames: (_, { name, alias }) => [alias ?? name.split(".")[0]],
  });
  const marked = uses.filter(({ chain }) => chain[0].name === "p" && chain[1]?.name === "q");
  return marked.map(({ variable }) => variable?.scope.kind ?? "nobody").join(" ");
}

test.each([
  ["def f(): p.q", "module"],
  ["def f():\n  p.q\n  p = 1", "function"],
  ["def f():\n  p: int\n  p.q", "function"],
  ["def f(p=p.q, *, a: p.q) -> p.q: p.q", "module module module function"],
  ["@p.q\ndef f((a, p)): p.q", "module function"],
  ["def f[p](a=p.q, b: p.q = 1): p.q", "module generic generic"],
  ["class C[T: p.q, *p](p.q): pass\np.q", "generic generic module"],
  ["type A[T: p.q = p.q] = T\ntype B[**p] = p.q", "module module generic"],
  ["class C:\n  p = 1\n  def f[T: p.q](self): p.q", "class module"],
  ["lambda p=p.q: p.q", "module function"],
  ["def f(p):\n  def g(): p.q", "function"],
  ["def f(p):\n  def g():\n    global p\n    p = 1\n    def h(): p.q", "module"],
  ["class C(p.q):\n  p.q\n  p = 1\n  p.q\n  def f(self): p.q", "module module class module"],
  ["def f(p):\n  class C:\n    p.q\n    p = 1", "module"],
  ["class C:\n  p = 1\n  [p.q for a in p.q]", "module class"],
  ["[p.q for p in p.q if p.q]", "comprehension module comprehension"],
  ["def f():\n  [(p := a) for a in b]\n  p.q", "function"],
  ["def f():\n  for a, *p in b: p.q", "function"],
  ["def f():\n  with a as p: p.q", "function"],
  ["def f():\n  try: pass\n  except E as p: p.q", "function"],
  ["def f():\n  try: pass\n  except E, p: p.q", "function"],
  ["def f():\n  match a:\n    case [p]: p.q", "function"],
  ["def f():\n  match a:\n    case C(p=p.q): pass", "module"],
  ["def f():\n  p.q = g(p=1)\n  a.p.q", "module"],
  ["def f():\n  import a as p\n  f'{p.q}'", "function"],
])("after `import p.q`, %j", (text, expected) => {
  expect(ownersIn(`import p.q\n${text}\n`)).toBe(expected);
});

test("a name that nothing binds has no variable, and `global` binds in the module", () => {
  expect(ownersIn("def f(): import p\np.q")).toBe("nobody");
  expect(ownersIn("def f():\n  global p\n  import p\np.q")).toBe("module");
});

test("`nonlocal` joins a variable that is bound further down", () => {
  const text = "def f():\n  def g():\n    nonlocal p\n    p = 1\n    p\n  p = 2\n";
  const [{ variable }] = analyzeScopes(parse(Source.fromText(text)), { boundNames: () => [] }).uses;
  expect([variable.scope.start, variable.bindings.length]).toEqual([0, 2]);
});
