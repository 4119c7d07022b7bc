import { expect, test } from "vitest";
import { pkgtree } from "../support/project.js";
import { ANSWER, projectOf, readCases, words } from "./case-file.js";

function answersOf({ files }) {
  return [...files].flatMap(([file, { lines }]) =>
    lines.flatMap((text, index) => {
      const [, target, binds, defined] = ANSWER.exec(text) ?? [];
      return target ? [{ file, line: index + 1, target, binds, defined }] : [];
    }),
  );
}

function targetOf(result) {
  if (!result) return "not-an-import";
  if (result.status !== "found") return "none";
  return result.origin === "stdlib" ? "stdlib" : result.file;
}

test.for(readCases("resolve-").map((each) => [each.name, each]))("%s", ([, sample]) => {
  const answers = answersOf(sample);
  const files = [...new Set(answers.map(({ file }) => file))];
  const { stdout } = pkgtree(projectOf(sample), "resolve", ...files, "--json", ...words(sample.one("resolve")));
  const { results } = JSON.parse(stdout);

  const given = answers.map(({ file, line, binds, defined }) => {
    const result = results.findLast((each) => each.importer === file && each.line === line);
    return {
      file,
      line,
      target: targetOf(result),
      binds: binds && result?.binds,
      defined: defined && `${result?.definition?.file}:${result?.definition?.line}`,
    };
  });
  expect(answers).not.toHaveLength(0);
  expect(given).toEqual(answers);
});
