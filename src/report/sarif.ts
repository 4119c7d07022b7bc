import type { CheckResult } from "../check/check.js";
import type { Finding, Place } from "../check/finding.js";
import { RULE_NAMES, RULE_SUMMARIES } from "../check/rule-names.js";
import { remarks } from "./check.js";
import { checkoutPaths } from "./checkout-path.js";
import { toJson } from "./json.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

type Locate = (place: Place) => { physicalLocation: object };

/** The Static Analysis Results Interchange Format, version 2.1.0. */
export function renderSarif(result: CheckResult, projectDir: string, version: string): string {
  const pathOf = checkoutPaths(projectDir);
  const locate: Locate = ({ file, line }) => ({
    physicalLocation: {
      artifactLocation: { uri: asUri(pathOf(file)), uriBaseId: "%SRCROOT%" },
      region: { startLine: line },
    },
  });
  const rules = RULE_NAMES.map((id) => ({ id, shortDescription: { text: RULE_SUMMARIES[id] } }));
  const notes = remarks(result, ({ file, line }) => `${pathOf(file)}:${line}`);
  const toolExecutionNotifications = notes.map((note) => ({ level: "note", message: asMessage(note) }));
  const run = {
    tool: { driver: { name: "pkgtree", version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    results: result.findings.map((finding) => asResult(finding, locate)),
  };
  return toJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] });
}

function asResult(finding: Finding, locate: Locate): object {
  const { rule, severity, message, fix, chain, also, contract } = finding;
  const steps = chain?.map((link) => ({ location: { ...locate(link), message: asMessage(link.statement) } }));
  return {
    ruleId: rule,
    ruleIndex: RULE_NAMES.indexOf(rule),
    level: severity,
    message: asMessage(`${message}\nfix: ${fix}`),
    locations: [locate(finding)],
    ...(steps?.length && { codeFlows: [{ threadFlows: [{ locations: steps }] }] }),
    ...(also?.length && { relatedLocations: also.map((place, id) => ({ id, ...locate(place) })) }),
    ...(contract !== undefined && { properties: { contract } }),
  };
}

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link. */
function asMessage(text: string): { text: string } {
  const literal = text.replace(/[{}]/g, "$&$&");
  return { text: literal.includes("](") ? literal.replace(/[\\[\]]/g, "\\$&") : literal };
}

/** By way of UTF-8, since a file's name may hold half a surrogate pair. */
function asUri(path: string): string {
  return Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/");
}
