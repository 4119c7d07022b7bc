import { expect, test } from "vitest";
import { pkgtree, snapshot } from "../support/project.js";
import { projectOf, readCases, words } from "./case-file.js";
import { checkOutcome } from "./expectations.js";

const CASES = readCases("").filter((sample) => sample.one("command"));

test.for(CASES.map((each) => [each.name, each]))("%s", ([, sample]) => {
  const dir = projectOf(sample);
  const before = snapshot(dir);
  const { status, output } = pkgtree(dir, ...words(sample.one("command")));
  expect(status, output).toBe(Number(sample.one("exit") ?? 0));
  expect(snapshot(dir)).toEqual(before);
  checkOutcome(sample, before, before, output);
});
