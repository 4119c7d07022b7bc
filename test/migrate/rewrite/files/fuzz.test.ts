import fc from "fast-check";
import { expect, test } from "vitest";
import { rewriteOtherFile } from "../../../../src/migrate/rewrite/files/rewrite.js";
import { fakeRenames, readSample, rewrite } from "./fake-renames.js";
import { SAMPLES } from "./samples.js";

const PIECES = [..."\"'`[]{}()\\#:=,.-*/ \t\n\r<>|é🐍", '"""', "```", ">>> ", "util", "python -c ", "constructor", ""];
const mutation = fc.record({ at: fc.nat(2000), length: fc.nat(12), piece: fc.constantFrom(...PIECES) });
const PATHS = [...new Set(SAMPLES.map(({ path }) => path))];

test("mutated samples give edits and notes that lie inside the text", () => {
  const samples = fc.constantFrom(...SAMPLES);
  const mutations = fc.array(mutation, { maxLength: 8 });
  const property = fc.property(
    samples,
    mutations,
    fc.option(fc.constantFrom(...PATHS), { freq: 2 }),
    (sample, changes, other) => {
      const path = other ?? sample.path;
      const text = changes.reduce((mutated, { at, length, piece }) => {
        const start = at % (mutated.length + 1);
        return mutated.slice(0, start) + piece + mutated.slice(start + length);
      }, readSample(sample.marked).before);
      // Applying the edits throws if two overlap.
      rewrite(path, text, sample.project);
      const { edits, notes } = rewriteOtherFile(path, text, fakeRenames(sample.project));
      expect(edits.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length))).toEqual([]);
      expect(notes.filter(({ line }) => !(line >= 1 && line <= text.split(/[\r\n]/).length))).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1995, numRuns: 1000 });
});

test.each(["a.toml", "a.json", "a.yaml", "a.ipynb", "a.sh", "a.md"])("deep nesting in %s overflows nothing", (path) => {
  for (const opening of ["[", "{a=", '{"a":', "- ", "> ", "cd a;", "sh -c '\""]) {
    const text = `a = ${opening.repeat(5000)}`;
    expect(rewrite(path, text).text).toBe(text);
  }
});
