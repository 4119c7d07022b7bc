import { describe, expect, test } from "vitest";
import { readSample, rewrite } from "./fake-renames.js";
import { SAMPLES } from "./samples.js";

describe.each(["\n", "\r\n"])("with %j line ends", (lineEnd) => {
  test.each(SAMPLES)("$path: $title", ({ path, project, marked }) => {
    const { before, text, notes } = readSample(marked);
    const result = rewrite(path, before.replaceAll("\n", lineEnd), project);
    expect(result).toEqual({ text: text.replaceAll("\n", lineEnd), notes });
  });
});
