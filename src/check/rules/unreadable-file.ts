import { isOutside } from "../../scan/paths.js";
import type { Problem } from "../finding.js";
import type { Rule } from "../rule.js";

/** Files and folders whose imports could not be checked. */
export const unreadableFile: Rule = ({ resolver: { project }, files }) => {
  const unreadable = project.problems().map(
    ({ file, message }): Problem => ({
      severity: isOutside(file) ? "warning" : "error",
      file: file || ".",
      line: 1,
      message: `it ${message}`.replace(/^it (?=\w+ are )/, ""),
      fix: "Make it readable, or leave it out with --exclude.",
      about: [],
    }),
  );
  const damaged = files.flatMap((file): Problem[] => {
    const line = project.sources.get(file).damagedLine;
    const message = "a syntax error here may hide imports";
    return line
      ? [
          {
            severity: "warning",
            file,
            line,
            message,
            fix: "Correct it, or leave the file out with --exclude.",
            about: [],
          },
        ]
      : [];
  });
  return [...unreadable, ...damaged];
};
