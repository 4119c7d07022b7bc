import { describe, expect, test } from "vitest";
import { excerptOfScalar } from "../../src/formats/excerpt.js";
import { iniValues } from "../../src/formats/ini.js";
import { readJson } from "../../src/formats/json.js";
import { readToml } from "../../src/formats/toml.js";
import { readYaml } from "../../src/formats/yaml.js";

/** Each setting that has values, as `keys=values`, taken from the text by their spans. */
function flat(read, text) {
  return read(text)
    .filter(({ values }) => values.length > 0)
    .map(({ keys, values }) => {
      const path = keys.map(({ start, end }) => text.slice(start, end)).join(".");
      return `${path}=${values.map((value) => excerptOfScalar(text, value).text.trim()).join("|")}`;
    });
}

describe.each(["\n", "\r\n", "\r"])("YAML with %j line ends", (lineEnd) => {
  test.each([
    ["a:\n  b: c # note\n  d: [e, 'f g']\n", ["a.b=c", "a.d=e|f g"]],
    ["a: >-\n  one\n  two\nb: x\n", ["a=one two", "b=x"]],
    ['a: one\n  two\nb: "x\n  y\\tz"\n', ["a=one two", "b=x y\tz"]],
    ["base: &b\n  k: &v w\nuse:\n  <<: *b\n  other: *v\n", ["base.k=w", "use.k=w", "use.other=w"]],
    ["a: 1\n---\n- b: 2\n", ["a=1", "b=2"]],
    ["{{- if .on }}\na: {{ .b }}\n{{- end }}\nc: d\n", ["a={{ .b }}", "c=d"]],
    ["a: [unclosed\nb: c\n", ["a=unclosed", "b=c"]],
  ])("%j", (text, expected) => {
    expect(flat(readYaml, text.replaceAll("\n", lineEnd))).toEqual(expected);
  });
});

test("aliases that multiply, or hold themselves, are read only so far", () => {
  const levels = Array.from({ length: 30 }, (_, index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]`);
  const settings = readYaml(["a0: &a0 x", ...levels, "loop: &loop [*loop]", "last: y"].join("\n"));
  expect(settings.flatMap(({ values }) => values).length).toBeLessThan(60_000);
  expect(settings.at(-1)?.values[0]?.text).toBe("y");
});

test("JSON may have comments and trailing commas", () => {
  const text = '{ // note\n "a": {"b": ["c\\u0041", 1,], /* x */ "d": [{"e": true}]},}';
  expect(flat(readJson, text)).toEqual(["a.b=cA|1", "a.d.e=true"]);
});

test("TOML is read past a template's tags", () => {
  const text = '[a]\n{% if x %}\nb.c = ["d", { e = \'f\' }]\n{% endif %}\ng = """h"""\n';
  expect(flat(readToml, text)).toEqual(["a.b.c=d", "a.b.c.e=f", "a.g=h"]);
});

test("INI values by section and key", () => {
  const sections = iniValues("home = /a\n[one]\nb =\n  c\n; note\n  d\n[empty]\n[one]\ne: f\n");
  expect(Object.fromEntries([...sections].map(([name, values]) => [name, Object.fromEntries(values)]))).toEqual({
    "": { home: "/a" },
    one: { b: "c\nd", e: "f" },
    empty: {},
  });
});
