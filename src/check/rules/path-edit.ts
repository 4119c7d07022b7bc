import { describeDoubt } from "../../resolve/answer.js";
import type { PlacedEdit } from "../../resolve/search-path.js";
import type { Problem } from "../finding.js";
import type { Rule } from "../rule.js";

/** Changes to `sys.path` and `__path__` that cannot be followed, or that do nothing. */
export const pathEdit: Rule = ({ resolver, files, isWanted }) =>
  files.filter(isWanted).flatMap((file) => {
    const isPackage = file.endsWith("__init__.py");
    const edits = [
      ...resolver.editor.sysPathEditsOf(file),
      ...(isPackage ? resolver.editor.packagePathEditsOf(file) : []),
    ];
    const importsAfter = ({ holds }: PlacedEdit) =>
      resolver.project.sources.get(file).imports.some(({ start }) => holds.start <= start && start < holds.end);
    const problems = new Map<number, Problem>();
    for (const edit of edits) {
      const fix = fixFor(edit);
      // An edit in a function bears only on the import statements after it there.
      if (!fix || (edit.holds.end < Number.MAX_VALUE && !importsAfter(edit))) continue;
      problems.set(edit.line, {
        severity: "warning",
        file,
        line: edit.line,
        message: describeDoubt(edit),
        fix,
        about: [],
      });
    }
    return [...problems.values()];
  });

function fixFor({ change }: PlacedEdit): string | undefined {
  if (change.kind === "add" && change.hasPathObjects) return "Wrap it in str(...).";
  if (change.kind !== "unknown") return undefined;
  return "Imports that depend on it are not checked. Build the path from __file__, or name the folder with --root.";
}
