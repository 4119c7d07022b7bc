import fc from "fast-check";
import { expect, test } from "vitest";
import { plan } from "../../src/api/plan.js";
import { stronglyConnected } from "../../src/graph/traversal.js";
import { makeProject, pkgtree, run, writeFiles } from "../support/project.js";

const def = (name, result = "1") => `\n\ndef ${name}():\n${"    pass\n".repeat(30)}    return ${result}\n`;
const section = (title) => `\n\n# ${"-".repeat(20)}\n# ${title}\n# ${"-".repeat(20)}\n`;
const chain = (...names) => names.map((name, at) => def(name, at > 0 ? `${names[at - 1]}() + 1` : "1")).join("");
const BIG = [
  '"""Everything."""\n__all__ = ["send"]\n',
  section("Billing"),
  chain("rate", "tax", "total"),
  section("Mail"),
  chain("address", "subject"),
  def("send", "subject() + total()"),
].join("");

const splitOf = (files, name = "big", into = undefined) =>
  plan({ directory: makeProject(files), python: "none", package: name, into }).split;
const partsOf = ({ modules }) => Object.fromEntries(modules.map(({ name, definitions }) => [name, definitions]));

test("sections part a module and name the parts, and migrate takes the layout unedited", () => {
  const dir = makeProject({ "big.py": BIG, "main.py": "import big\nfrom big import tax\nprint(big.send(), tax())\n" });
  expect(JSON.parse(pkgtree(dir, "plan", "big", "--json").stdout).split).toMatchObject({
    staying: ["__all__"],
    modules: [
      { name: "big.billing", definitions: ["rate", "tax", "total"], imports: [], section: "Billing" },
      { name: "big.mail", definitions: ["address", "subject", "send"], imports: ["big.billing"] },
    ],
  });
  writeFiles(dir, { "layout.toml": pkgtree(dir, "plan", "big.py").stdout });
  const { status, output } = pkgtree(dir, "migrate", "--layout", "layout.toml", "--write");
  expect(status, output).toBe(0);
  expect(run("python3", ["main.py"], dir).output).toBe("5 2\n");
});

test("without sections, uses and words do", () => {
  const names = ["user_find", "order_find", "user_add", "order_add", "user_drop", "order_drop"];
  const text = names.map((name, at) => def(name, at > 1 ? `${names[at - 2]}()` : "1")).join("");
  expect(partsOf(splitOf({ "big.py": text }))).toEqual({
    "big.user_tools": ["user_find", "user_add", "user_drop"],
    "big.order": ["order_find", "order_add", "order_drop"],
  });
});

test("shared state stays in one module, and what reads the namespace stays behind", () => {
  const state = "\nsent = 0\n\ndef reset():\n    global sent\n    sent = 0\n";
  const lookUp = def("look_up", 'globals()["x"]') + def("call", "look_up()");
  const split = splitOf({ "big.py": BIG.replace("return 1", "return sent") + state + lookUp });
  expect(Object.values(partsOf(split)).find((names) => names.includes("rate"))).toEqual(
    expect.arrayContaining(["sent", "reset"]),
  );
  expect(split.staying).toEqual(["__all__", "look_up", "call"]);
});

test.each([
  ["a script stays a file", { "big.py": `#!/bin/python\n${BIG}send()\n` }, "big", undefined, "big_billing"],
  ["--into gives the package", { "big.py": BIG }, "big", "app", "app.billing"],
  ["an __init__ is named by its path", { "p/__init__.py": BIG }, "p/__init__.py", undefined, "p.billing"],
  ["no module replaces a name", { "big.py": `${BIG}import billing\n` }, "big", undefined, "big.billing_tools"],
])("%s", (_, files, name, into, first) => {
  expect(splitOf(files, name, into).modules[0].name).toBe(first);
});

test("a module with no seam gets an empty layout, and the reason", () => {
  const { status, stdout, stderr } = pkgtree(
    makeProject({ "big.py": def("a", "b()") + def("b", "a()") }),
    "plan",
    "big",
  );
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toContain("Nothing to split");
});

test("whatever uses what, each definition has one home and the homes form no cycle", () => {
  const uses = fc.array(fc.array(fc.nat(29), { maxLength: 2 }), { minLength: 30, maxLength: 30 });
  const holds = (graph) => {
    const text = graph.map((used, at) => def(`f${at}`, `[${used.map((other) => `f${other}`)}]`)).join("");
    const { modules, staying } = splitOf({ "big.py": text });
    const homes = new Map(modules.flatMap(({ name, definitions }) => definitions.map((each) => [each, name])));
    expect(homes.size + staying.length).toBe(30);
    const needs = (home) =>
      graph.flatMap((used, at) => (homes.get(`f${at}`) === home ? used.map((other) => homes.get(`f${other}`)) : []));
    expect(stronglyConnected(homes.values(), needs)).toHaveLength(modules.length);
  };
  fc.assert(fc.property(uses, holds), { seed: 1995, numRuns: 40 });
});
