import { expect, test } from "vitest";
import { CohesionMeter } from "../../../src/graph/cohesion.js";
import { labelTree } from "../../../src/graph/labelled-tree.js";
import { indexProject } from "../../../src/graph/locate-node.js";
import { Resolver } from "../../../src/resolve/resolver.js";
import { openProject } from "../../../src/scan/project.js";
import { makeProject } from "../../support/project.js";

/** Labels a package `p`, given as the source of each member. */
function label(members, others = {}) {
  const files = Object.entries({ __init__: "", ...members }).map(([name, text]) => [`p/${name}.py`, text]);
  const project = openProject({ directory: makeProject({ ...Object.fromEntries(files), ...others }), python: "none" });
  const index = indexProject(project);
  const { cohesion, children } = labelTree(index.withName("p"), new CohesionMeter(new Resolver(project), index));
  return { ...cohesion, loaded: children.filter(({ loading }) => loading === "eager").map((child) => child.label) };
}

const uses = (...names) => `from . import ${names.join(", ")}\n`;

test.each([
  ["strangers", { a: "", b: "", c: "" }, { kind: "taxonomy", used: 0, members: 3, loadsEverything: false }],
  ["plugins on one base", { base: "", a: uses("base"), b: uses("base"), c: uses("base") }, { kind: "taxonomy" }],
  ["a chain", { a: uses("b"), b: uses("c"), c: uses("d"), d: "" }, { kind: "ecology", used: 3 }],
  ["a joined pair", { a: uses("b"), b: "" }, { kind: "ecology" }],
  ["a single member", { a: "" }, { kind: null }],
  [
    "a core beside extras",
    { __init__: uses("a"), a: uses("b"), b: "", x: uses("b"), y: "" },
    { kind: "both", core: 2, independent: 2, loaded: ["a", "b"] },
  ],
  ["a shelf loaded whole", { __init__: uses("a", "b", "c"), a: "", b: "", c: "" }, { loadsEverything: true }],
  ["a unit loaded whole", { __init__: uses("a"), a: uses("b", "c"), b: "", c: "" }, { loadsEverything: false }],
  [
    "tests and __main__",
    { a: "", b: "", "tests/test_a": "from p import a, b", __main__: uses("a") },
    { members: 2, used: 0 },
  ],
  ["re-exports", { __init__: "from .a import A", a: "A = 1", b: "from p import A" }, { kind: "ecology" }],
  ["subpackages", { "a/x": "from p.b import y", "b/y": "" }, { kind: "ecology", members: 2 }],
])("%s", (_, members, expected) => {
  expect(label(members)).toMatchObject(expected);
});

test("a registry does not make a large shelf a unit", () => {
  const names = Array.from({ length: 25 }, (_, n) => `m${n}`);
  expect(label({ every: uses(...names), ...Object.fromEntries(names.map((name) => [name, ""])) }).kind).toBe(
    "taxonomy",
  );
});

test("eager is what runs at load, by whatever way", () => {
  const __init__ = `import outside
import p.sub.deep
def __getattr__(name):
    from . import lazy
if TYPE_CHECKING:
    from . import typed
`;
  const members = { __init__, back: "", lazy: "", typed: "", "sub/__init__": "import p.far", "sub/deep": "", far: "" };
  expect(label(members, { "outside.py": "import p.back" }).loaded).toEqual(["sub", "back", "far"]);
});
