import type { Resolver } from "../../../resolve/resolver.js";
import { parentPath } from "../../../scan/paths.js";
import { optionalText } from "../../../scan/text-file.js";
import { namesIn } from "../../../scan/tree.js";

const OLD_VERSION = String.raw`(?:[12]\.|[12]\b|3\.[01]\b)`;
const INSTALLED = new RegExp(`^django-${OLD_VERSION}`, "i");
const REQUIRED = new RegExp(String.raw`(?<![\w-])django["'\s=]*(?:[<>=~^]=?\s*${OLD_VERSION}|<\s*3\.2|<\s*3\b)`, "i");

/** By the environment if Django is in it, else by what the project requires. */
export function isBefore32(before: Resolver): boolean {
  const { tree, environment } = before.project;
  const installed = environment?.sitePackages
    .flatMap((folder) => namesIn(tree, folder))
    .find((name) => /^django-\d/i.test(name));
  if (installed || before.standard.isPython2) return before.standard.isPython2 || INSTALLED.test(installed ?? "");
  const files = [...namesIn(tree, ""), ...namesIn(tree, "requirements").map((name) => `requirements/${name}`)];
  return files
    .filter(
      (file) => parentPath(file) !== "" || /requirements|^(?:setup\.(?:py|cfg)|pyproject\.toml|Pipfile)$/.test(file),
    )
    .some((file) => REQUIRED.test(optionalText(tree, file) ?? ""));
}
