import type { CheckResult } from "../check/check.js";
import type { Place } from "../check/finding.js";
import { linesOf, otherPlaces, remarks, totals } from "./check.js";
import { checkoutPaths } from "./checkout-path.js";
import { PLAIN, printable } from "./style.js";

/** GitHub Actions' workflow commands. The project's own text stands only inside one, escaped, where it cannot start another. */
export function renderAnnotations(result: CheckResult, projectDir: string): string {
  const pathOf = checkoutPaths(projectDir);
  const placeOf = ({ file, line }: Place) => `${printable(pathOf(file))}:${line}`;
  const annotations = result.findings.map((finding) => {
    const { rule, severity, file, line, message, fix } = finding;
    // The log shows only the text, and GitHub pins no more than the first few annotations to their lines.
    const headline = `${placeOf(finding)}: ${printable(message)} [${rule}]`;
    const text = [headline, ...otherPlaces(finding, placeOf, PLAIN), ...linesOf(`fix: ${fix}`)].join("\n");
    return `::${severity} file=${asProperty(pathOf(file))},line=${line},title=pkgtree (${rule})::${asData(text)}`;
  });
  const notices = remarks(result, placeOf).map((remark) => `::notice title=pkgtree::${asData(remark)}`);
  return `${[...annotations, ...notices, totals(result, PLAIN)].join("\n")}\n`;
}

function asData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function asProperty(text: string): string {
  return asData(text).replace(/[:,]/g, encodeURIComponent);
}
