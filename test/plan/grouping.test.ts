import { describe, expect, test } from "vitest";
import { adjustedRandIndex } from "../../bench/plan/rand-index.js";
import { findCommunities } from "../../src/plan/communities.js";
import { groupModules } from "../../src/plan/grouping.js";
import { loosenCycles } from "../../src/plan/loosen-cycles.js";
import { findTangles } from "../../src/plan/place-graph.js";
import { Relation } from "../../src/plan/relations.js";
import { splitCompound, stemOf, wordsOf } from "../../src/plan/words.js";
import { makeProject, pkgtree } from "../support/project.js";
import { SHOP } from "./shop.js";

/** Modules `m0`, `m1`, ... with `weightOf(a, b)` between each two, and `loads` as [importer, imported]. */
function fieldOf(count, weightOf, loads = []) {
  const all = [...Array(count).keys()];
  const ties = all.map(
    (a) => new Map(all.flatMap((b) => (a !== b && weightOf(a, b) > 0 ? [[b, weightOf(a, b)]] : []))),
  );
  const relation = new Relation();
  for (const [importer, imported] of loads) relation.add(`m${importer}`, `m${imported}`);
  return { all, names: all.map((n) => `m${n}`), ties, bonds: ties, links: { imports: relation, loads: relation } };
}

const together = (a, b, size) => Math.floor(a / size) === Math.floor(b / size);

describe("levels", () => {
  // Eight subjects of twenty modules, each in two halves.
  const field = fieldOf(160, (a, b) => (together(a, b, 10) ? 1 : together(a, b, 20) ? 0.25 : 0));
  const sizes = ({ members, subgroups }) => (subgroups.length > 0 ? subgroups.map(sizes) : members.length);

  test("a large package is divided again", () => {
    expect(sizes(groupModules(field, [], 2))).toEqual(Array(8).fill([10, 10]));
  });

  test("the depth is a limit", () => {
    expect(sizes(groupModules(field, [], 1))).toEqual(Array(8).fill(20));
  });

  test("a module without ties gets no package", () => {
    const withLoners = fieldOf(11, (a, b) => Number(a < 8 && b < 8 && together(a, b, 4)));
    expect(sizes(groupModules(withLoners, [], 2))).toEqual([4, 4]);
  });

  test("many small communities stay apart", () => {
    const pairs = fieldOf(256, (a, b) => Number(together(a, b, 2)));
    expect(findCommunities(pairs.all, pairs.ties, 1).map(({ length }) => length)).toEqual(Array(128).fill(2));
  });
});

describe("cycles", () => {
  const parts = [
    [0, 1, 2, 3, 4],
    [5, 6, 7, 8, 9],
  ];
  /** In each part, the modules of `loose` are held less firmly than the rest. */
  const withLoose = (loose, loads) =>
    fieldOf(10, (a, b) => (together(a, b, 5) ? (loose.includes(a) || loose.includes(b) ? 0.5 : 1) : 0), loads);
  const edges = (text) => text.split(" ").map((edge) => edge.split(">").map(Number));

  test.each([
    ["one module", [4], "5>0 6>1 4>7"],
    ["two modules", [3, 4], "5>0 6>1 7>2 3>8 4>9"],
  ])("are avoided by leaving out %s", (_, loose, loads) => {
    const field = withLoose(loose, edges(loads));
    expect(findTangles(field, parts, field.all, [])).toHaveLength(1);
    const loosened = loosenCycles(field, parts, field.all, []);
    expect(loosened).toEqual([parts[0].filter((member) => !loose.includes(member)), parts[1]]);
    expect(findTangles(field, loosened, field.all, [])).toEqual([]);
  });

  test("cost no module its place when they remain anyway", () => {
    const field = withLoose([4], edges("5>0 6>1 7>2 0>8 1>9 4>9"));
    expect(loosenCycles(field, parts, field.all, [])).toEqual(parts);
  });

  test("count when they pass through a module that stays", () => {
    const field = fieldOf(11, () => 0, edges("0>5 6>10 10>1"));
    const [tangle] = findTangles(field, parts, field.all, []);
    expect(tangle.ring.map(({ importer, imported }) => `${importer}>${imported}`)).toEqual([
      "m0>m5",
      "m6>m10",
      "m10>m1",
    ]);
  });

  test("that remain are listed, unless they wait for a call", () => {
    const closedBy = (text) =>
      pkgtree(
        makeProject({ ...SHOP, "db.py": SHOP["db.py"] + text, "payments.py": `${SHOP["payments.py"]}import schema\n` }),
        "plan",
      ).stdout;
    expect(closedBy("import invoice\n")).toMatch(
      /# Cycles that remain.*\n# - database, invoices\. For example: db imports invoice/,
    );
    expect(closedBy("def bill():\n    import invoice\n")).toContain("form no cycle");
  });
});

test("words are found in prose and in identifiers", () => {
  expect(wordsOf("the parseHTTPHeader_v2 of URLs")).toEqual(["parse", "http", "header", "urls"]);
  for (const forms of ["parse parser parsers parsing", "cookie cookies", "query queries", "log logging"]) {
    expect(new Set(forms.split(" ").map(stemOf)).size, forms).toBe(1);
  }
  const frequency = (word) => ({ tar: 3, file: 9, for: 4, mat: 1, format: 8 })[word] ?? 0;
  expect(["tarfile", "format"].map((word) => splitCompound(word, frequency))).toEqual([["tar", "file"], []]);
});

test("the benchmark's adjusted Rand index gives the textbook values", () => {
  const index = (a, b) =>
    adjustedRandIndex(
      [...a].map((_, at) => at),
      (at) => a[at],
      (at) => b[at],
    );
  expect(index("aabb", "yyxx")).toBe(1);
  expect(index("aabb", "xxyz")).toBeCloseTo(4 / 7);
  expect(index("aabb", "xyxy")).toBeCloseTo(-0.5);
});
