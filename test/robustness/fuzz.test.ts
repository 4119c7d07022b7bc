import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { isPkgtreeError } from "../../src/errors.js";
import { readLayout } from "../../src/migrate/moves/layout-file.js";
import { findImports } from "../../src/python/lexer/lexer.js";
import { docstringSummary } from "../../src/python/parser/docstring.js";
import { parse } from "../../src/python/parser/parser.js";
import { findPathEdits } from "../../src/python/paths/path-edits.js";
import { analyzeScopes } from "../../src/python/scopes/scopes.js";
import { readTopLevel } from "../../src/python/scopes/top-level.js";
import { Source } from "../../src/python/source.js";
import { Resolver } from "../../src/resolve/resolver.js";
import { DiskTree } from "../../src/scan/disk-tree.js";
import { openProject } from "../../src/scan/project.js";
import { scanProject } from "../../src/scan/scan.js";
import { PYTHON_2, PYTHON_3 } from "../python/samples.js";
import { makeProject } from "../support/project.js";

/** A longer run: FUZZ_SCALE=100 FUZZ_SEED=7 npx vitest run test/robustness/fuzz --testTimeout 0 */
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 1995);

const PIECES = [
  ..."\"'`[]{}()\\#:;=,.-*/@!? \t\n\r\f\0\xff\xc3",
  ...'""" f" f"{ \\\n \r\n import from lambda for if as 1e __proto__ constructor \xff\xfe ** ..'.split(" "),
  "",
];
const mutation = fc.record({
  at: fc.noBias(fc.nat(9999)),
  length: fc.nat(6),
  /** A number stands for a stretch of the sample itself. */
  piece: fc.oneof(fc.constantFrom(...PIECES), fc.constantFrom(...PIECES), fc.noBias(fc.nat(9999))),
});

function fuzz(samples: (string | Uint8Array)[], runs: number, check: (bytes: Buffer) => void): void {
  const texts = samples.map((sample) => Buffer.from(sample).toString("latin1"));
  const mutated = fc
    .tuple(fc.constantFrom(...texts), fc.array(mutation, { maxLength: 8 }), fc.option(fc.nat(2000), { freq: 2 }))
    .map(([sample, changes, cut]) =>
      changes
        .reduce((text, { at, length, piece }) => {
          const start = at % (text.length + 1);
          const inserted = typeof piece === "string" ? piece : sample.slice(piece % sample.length).slice(0, piece % 40);
          return text.slice(0, start) + inserted + text.slice(start + length);
        }, sample)
        .slice(0, cut ?? undefined),
    );
  const property = fc.property(mutated, (text) => check(Buffer.from(text, "latin1")));
  fc.assert(property, { seed: SEED, numRuns: runs * SCALE });
}

/** Every span in a result that does not lie inside the file. */
function straySpans(result: unknown, length: number): unknown[] {
  const pending = [result];
  const strays = [];
  for (const node of pending) {
    const { start, end } = node;
    if (start !== undefined && !(start >= 0 && start <= end && end <= length)) strays.push(node);
    for (const child of Object.values(node)) if (child && typeof child === "object") pending.push(child);
  }
  return strays;
}

/** Mutated input may be read or refused, but nothing else may be thrown; and both outcomes must occur. */
function fuzzReader(samples: (string | Uint8Array)[], runs: number, read: (bytes: Buffer) => unknown): void {
  const outcomes = new Set<string>();
  fuzz(samples, runs, (bytes) => {
    try {
      outcomes.add(read(bytes) ? "read" : "refused");
    } catch (error) {
      if (!isPkgtreeError(error)) throw error;
      outcomes.add("refused");
    }
  });
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
}

test("the lexer, parser, scopes and evaluator keep every span inside a mutated source", () => {
  fuzz([PYTHON_3, PYTHON_2], 600, (bytes) => {
    const source = new Source(bytes);
    const { statements, damage = 0 } = findImports(source.bytes);
    const [syntax, outline] = [parse(source), parse(source, { outline: true })];
    const { uses } = analyzeScopes(syntax, { boundNames: (_, { name }) => [name] });
    const edits = findPathEdits(source, syntax, "/p/a/b.py", "/p");
    readTopLevel(source, outline);
    docstringSummary(source);
    const spans = [statements, syntax, outline, uses.map(({ chain }) => chain), edits.map((edit) => edit.statement)];
    expect(straySpans([spans, { start: damage, end: damage }], source.bytes.length)).toEqual([]);
    expect(statements.map(({ line }) => line)).toEqual(statements.map(({ start }) => source.lineOf(start)));
    expect(source.store(source.text) ?? bytes).toSatisfy((stored: Buffer) => stored.equals(bytes));
  });
});

const PROJECT = { "util.py": "", "lib/__init__.py": "", "lib/text.py": "", "src/a/__init__.py": "" };

test("a mutated layout is read or refused", () => {
  const dir = makeProject(PROJECT);
  const resolver = new Resolver(openProject({ directory: dir, python: "none" }));
  fuzzReader(['[packages]\n"app.x" = ["util", "l*.t?xt"]\napp.y = []\n[moves]\nlib = "base.lib"\n'], 300, (bytes) => {
    writeFileSync(join(dir, "layout.toml"), bytes);
    return readLayout(resolver, join(dir, "layout.toml"));
  });
});

test("mutated settings, packaging metadata and ignore rules are read or refused", () => {
  const pyproject = `[tool.pkgtree]\nroots = ["s*", "."]\nexclude = ["**/x[a-c]"]\npython-version = "3.9"\n`;
  const packaging = `[tool.setuptools]\npackage-dir = {"" = "src"}\n[tool.poetry]\npackages = [{include = "a", from = "src"}]\n`;
  const others = "[options]\npackage_dir =\n  =src\n[options.packages.find]\nwhere = src\n!*.p[a-y]\n/**/\\#x\n";
  const dir = makeProject(PROJECT);
  const readAs = (names: string[]) => (bytes: Buffer) => {
    for (const name of names) writeFileSync(join(dir, name), bytes);
    return scanProject(openProject({ directory: dir, python: "none" }));
  };
  fuzzReader([pyproject, packaging], 300, readAs(["pyproject.toml"]));
  writeFileSync(join(dir, "pyproject.toml"), "");
  fuzz([others], 300, (bytes) => void expect(readAs(["setup.cfg", ".gitignore"])(bytes).sources).toBeInstanceOf(Array));
});

test("a mutated zip file is read or refused", () => {
  const dir = makeProject();
  const zip = zipSync(
    { "p/__init__.py": Buffer.from("import a\n".repeat(9)), "p/m.py": Buffer.from("x") },
    { mtime: 1e12 },
  );
  fuzzReader([zip], 300, (bytes) => {
    writeFileSync(join(dir, "lib.zip"), bytes);
    const tree = new DiskTree(dir);
    return tree.list("lib.zip/p") && tree.read("lib.zip/p/__init__.py");
  });
});
