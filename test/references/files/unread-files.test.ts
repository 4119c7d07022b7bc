import { expect, test } from "vitest";
import { isGenerated, isWorthReading } from "../../../src/references/files/unread-files.js";
import { isBuildFile } from "../../../src/scan/builds/build-file.js";

test.each(["logo.PNG", "de/django.po", "uv.lock", "a.min.js", "docs/releases/1.2.txt", "NEWS", "requirements-dev.txt"])(
  "%s is not read",
  (path) => expect(isWorthReading(path)).toBe(false),
);

test.each(["Procfile", "bin/release", ".github/workflows/release.yml", "docs/api.rst", "news/urls.txt.j2", ".env"])(
  "%s is read",
  (path) => expect(isWorthReading(path)).toBe(true),
);

test("packaging files are known in any folder", () => {
  expect(["pyproject.toml", "lib/setup.cfg", "tox.ini"].map(isBuildFile)).toEqual([true, true, false]);
});

test("the pages of a built site are generated, and the sources beside them are not", () => {
  const exists = (path) => path === "doc/searchindex.js";
  const paths = ["doc/usage.html", "doc/_static/a.js", "doc/build/usage.rst", "templates/page.html"];
  expect(paths.map((path) => isGenerated(path, "", exists))).toEqual([true, true, false, false]);
});
