import { describe, expect, test } from "vitest";
import { failureOf } from "../../support/in-process.js";
import { readSample } from "../rewrite/files/fake-renames.js";
import { plan } from "../support.js";
import { SAMPLES } from "./samples.js";

describe.each(["\n", "\r\n"])("with %j line ends", (lineEnd) => {
  test.each(SAMPLES)("$title", ({ empty, given, marked, moves, shims, says, refuses }) => {
    const read = Object.entries(marked).map(([path, text]) => ({ path, ...readSample(text) }));
    const existing = read.filter(({ before, text }) => before !== "" || text === "");
    const files = Object.fromEntries([
      ...empty.map((path) => [path, ""]),
      ...given,
      ...existing.map(({ path, before }) => [path, before.replaceAll("\n", lineEnd)]),
    ]);
    if (refuses) {
      const { message, exitCode } = failureOf(() => plan(files, moves, { shims }));
      expect([message, exitCode]).toEqual([expect.stringContaining(refuses), 1]);
      return;
    }
    const { migration, notes } = plan(files, moves, { shims });
    const written = new Map(
      migration.changes.files.map((change) => [change.path, change.after ?? change.content ?? change.rewrite?.after]),
    );
    for (const { path, text } of read) {
      const expected = path in files ? text.replaceAll("\n", lineEnd) : text;
      expect(written.get(path)?.toString() ?? files[path], path).toBe(expected);
    }
    expect([...written.keys()].filter((path) => /MANIFEST/.test(path) && !(path in marked))).toEqual([]);
    expect([...new Set(notes.filter((note) => !note.endsWith("extended")))]).toEqual(
      read.flatMap(({ path, notes }) => notes.map((note) => `${path}:${note}`)),
    );
    if (says) expect(migration.notes.map(({ message, advice }) => `${message}: ${advice}`).join("\n")).toContain(says);
  });
});
