import type { Rule } from "../rule.js";

/** The project looks written for another strategy than the one in force. */
export const wrongStrategy: Rule = ({ likelyStrategy: likely, isWanted, resolver }) => {
  const first = likely?.evidence.find(({ file }) => isWanted(file));
  if (!likely || !first) return [];
  const { strategy, evidence } = likely;
  const others = evidence.length > 1 ? ` and ${evidence.length - 1} more` : "";
  const repair =
    strategy === "explicit-relative" ? "" : ` To make the imports explicit: pkgtree migrate --strategy ${strategy}`;
  return [
    {
      severity: "warning",
      file: first.file,
      line: first.line,
      message: `the project looks written for ${strategy}, not ${resolver.strategy.name}: "${first.statement}"${others} would then work`,
      fix: `Pass --strategy ${strategy}, or set strategy = "${strategy}".${repair}`,
      about: [],
      isProjectWide: true,
    },
  ];
};
