import type { BaselineOutcome, CheckResult } from "../check/check.js";
import type { ContractVerdict, Finding, Place } from "../check/finding.js";
import { type Colours, displayPath, plural, printable, widest } from "./style.js";

const MOST_NAMES_SHOWN = 5;
const MOST_LINKS_SHOWN = 20;
const MOST_CAUSES_SHOWN = 5;

export function renderCheck(result: CheckResult, projectDir: string, colours: Colours): string {
  const { findings, summary } = result;
  if (summary.files + findings.length === 0) return "There are no Python files to check.\n";
  const placeOf = ({ file, line }: Place) => `${displayPath(projectDir, file)}:${line}`;
  const lines = findings.flatMap((finding) => {
    const { rule, severity, message, fix } = finding;
    const paint = severity === "error" ? colours.red : colours.yellow;
    return [
      `${colours.bold(placeOf(finding))}: ${paint(severity)}: ${printable(message)} ${colours.dim(`[${rule}]`)}`,
      ...otherPlaces(finding, placeOf, colours).map((line) => `    ${line}`),
      `  ${colours.cyan("fix")}: ${linesOf(fix).join("\n       ")}`,
    ];
  });
  if (lines.length > 0) lines.push("");
  lines.push(totals(result, colours), ...remarks(result, placeOf));
  if (result.unchecked.length > 0) lines.push(colours.dim(describeUnchecked(result.unchecked)));
  return `${lines.join("\n")}\n`;
}

/** A contract's own guidance may have several lines. */
export function linesOf(text: string): string[] {
  return text.split("\n").map(printable);
}

/** The links of a finding's chain, or where else it shows. */
export function otherPlaces({ chain = [], also = [] }: Finding, placeOf: (place: Place) => string, colours: Colours) {
  const links = chain.slice(0, MOST_LINKS_SHOWN);
  const width = widest(links.map(placeOf));
  return [
    ...links.map((link) => `${colours.dim(placeOf(link).padEnd(width))}  ${printable(link.statement)}`),
    ...(chain.length > links.length ? [`and ${chain.length - links.length} more, which --json lists`] : []),
    ...(also[0]
      ? [`also at ${placeOf(also[0])}${also[1] ? ` and in ${plural(also.length - 1, "more file")}` : ""}`]
      : []),
  ];
}

export function totals({ summary, baseline }: CheckResult, colours: Colours): string {
  const fresh = baseline?.accepted ? "new " : "";
  const counts = [
    ...(summary.errors > 0 ? [colours.red(plural(summary.errors, `${fresh}error`))] : []),
    ...(summary.warnings > 0 ? [colours.yellow(plural(summary.warnings, `${fresh}warning`))] : []),
  ];
  return `${counts.join(" and ") || colours.green(`No ${fresh}problems`)} in ${plural(summary.files, "file")}.`;
}

/** What the summary says besides the totals. */
export function remarks({ causes, contracts, baseline }: CheckResult, placeOf: (place: Place) => string): string[] {
  return [
    ...causes
      .slice(0, MOST_CAUSES_SHOWN)
      .map(({ findings, message }) => `${findings} of them have one cause: ${message}`),
    ...(contracts.length > 0 ? [countVerdicts(contracts)] : []),
    ...contracts.flatMap((each) =>
      each.reason ? [`The contract "${each.name}" (${placeOf(each)}) was not checked: ${each.reason}.`] : [],
    ),
    ...(baseline ? [describeBaseline(baseline)] : []),
  ].map(printable);
}

function countVerdicts(contracts: readonly ContractVerdict[]): string {
  const counts = (["kept", "broken", "invalid", "not-checked"] as const).flatMap((wanted) => {
    const { length } = contracts.filter(({ verdict }) => verdict === wanted);
    return length > 0 ? [`${length} ${wanted.replace("-", " ")}`] : [];
  });
  return `Contracts: ${counts.join(", ")}.`;
}

function describeBaseline({ file, accepted, fixed, updated }: BaselineOutcome): string {
  const gone = `${plural(fixed, "entry", "entries")} whose finding is gone`;
  const accepts = `The baseline ${file} ${updated ? "now " : ""}accepts ${plural(accepted, "finding")}`;
  if (fixed === 0) return `${accepts}.`;
  return updated ? `${accepts}, and has dropped ${gone}.` : `${accepts}. --update-baseline would drop ${gone}.`;
}

function describeUnchecked(names: readonly string[]): string {
  const more = names.length > MOST_NAMES_SHOWN ? ` and ${names.length - MOST_NAMES_SHOWN} more` : "";
  const shown = printable(names.slice(0, MOST_NAMES_SHOWN).join(", "));
  return `Taken to be installed, since there is no environment to look in (--python): ${shown}${more}.`;
}
