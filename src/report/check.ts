import type { CheckResult, Finding } from "../check/check.js";
import { type Colours, displayPath, plural, printable, widest } from "./style.js";

const MOST_NAMES_SHOWN = 5;
const MOST_LINKS_SHOWN = 20;

export function renderCheck(
  { findings, summary, unchecked }: CheckResult,
  projectDir: string,
  colours: Colours,
): string {
  if (summary.files + findings.length === 0) return "There are no Python files to check.\n";
  const lines = findings.flatMap((finding) => describeFinding(finding, projectDir, colours));
  const counts = [
    ...(summary.errors > 0 ? [colours.red(plural(summary.errors, "error"))] : []),
    ...(summary.warnings > 0 ? [colours.yellow(plural(summary.warnings, "warning"))] : []),
  ];
  if (lines.length > 0) lines.push("");
  lines.push(`${counts.join(" and ") || colours.green("No problems")} in ${plural(summary.files, "file")}.`);
  if (unchecked.length > 0) {
    const more = unchecked.length > MOST_NAMES_SHOWN ? ` and ${unchecked.length - MOST_NAMES_SHOWN} more` : "";
    const names = printable(unchecked.slice(0, MOST_NAMES_SHOWN).join(", "));
    lines.push(
      colours.dim(`Taken to be installed, since there is no environment to look in (--python): ${names}${more}.`),
    );
  }
  return `${lines.join("\n")}\n`;
}

function describeFinding(finding: Finding, projectDir: string, colours: Colours): string[] {
  const { rule, severity, message, fix, chain = [], also = [] } = finding;
  const placeOf = ({ file, line }: { file: string; line: number }) => `${displayPath(projectDir, file)}:${line}`;
  const paint = severity === "error" ? colours.red : colours.yellow;
  const links = chain.slice(0, MOST_LINKS_SHOWN);
  const width = widest(links.map(placeOf));
  return [
    `${colours.bold(placeOf(finding))}: ${paint(severity)}: ${printable(message)} ${colours.dim(`[${rule}]`)}`,
    ...links.map((link) => `    ${colours.dim(placeOf(link).padEnd(width))}  ${printable(link.statement)}`),
    ...(chain.length > links.length ? [`    and ${chain.length - links.length} more, which --json lists`] : []),
    ...(also[0]
      ? [`    also at ${placeOf(also[0])}${also[1] ? ` and in ${plural(also.length - 1, "more file")}` : ""}`]
      : []),
    `  ${colours.cyan("fix")}: ${printable(fix)}`,
  ];
}
