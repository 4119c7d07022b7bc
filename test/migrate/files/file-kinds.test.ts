import { expect, test } from "vitest";
import { isPackagingFile, isWorthReading } from "../../../src/references/files/file-kinds.js";

test.each(["logo.PNG", "de/django.po", "uv.lock", "a.min.js", "docs/releases/1.2.txt", "NEWS", "requirements-dev.txt"])(
  "%s is not read",
  (path) => expect(isWorthReading(path)).toBe(false),
);

test.each(["Procfile", "bin/release", ".github/workflows/release.yml", "docs/api.rst", "news/urls.txt.j2", ".env"])(
  "%s is read",
  (path) => expect(isWorthReading(path)).toBe(true),
);

test("packaging files are known in any folder", () => {
  expect(["pyproject.toml", "lib/setup.cfg", "tox.ini"].map(isPackagingFile)).toEqual([true, true, false]);
});
