import { badInput, causeOf } from "../../errors.js";
import { isTable } from "../../formats/toml-file.js";
import { decodeText } from "../../python/encoding.js";
import type { Severity } from "../finding.js";

/** One accepted finding. It has no line and no message, since both change while the fault stays the same. */
export interface Entry {
  /** Absent for a finding that is about the project as a whole. */
  file?: string;
  rule: string;
  severity: Severity;
  contract?: string;
  about: string[];
}

const MARK = "pkgtree-baseline";
const VERSION = 1;
const START_AFRESH = "Restore it, or delete it and run pkgtree check with --update-baseline.";

/** Whether a file says that it is a baseline, which is how a migration finds one that no setting names. */
export function isBaseline(bytes: Buffer): boolean {
  return bytes.subarray(0, 100).includes(`"${MARK}"`);
}

export function parseBaseline(name: string, bytes: Buffer): Entry[] {
  const data = parseJson(name, decodeText(bytes).text);
  const version = isTable(data) ? data[MARK] : undefined;
  if (!isTable(data) || typeof version !== "number") {
    throw badInput(`${name} is not a baseline of pkgtree`, "Name another file, and --update-baseline will make it.");
  }
  if (version !== VERSION) {
    throw badInput(
      `${name} is a baseline of version ${version}, and this pkgtree reads ${VERSION}`,
      "Upgrade pkgtree.",
    );
  }
  const { findings } = data;
  if (!Array.isArray(findings)) throw badInput(`${name} is damaged: it has no list of findings`, START_AFRESH);
  const damaged = findings.findIndex((entry) => !isEntry(entry));
  if (damaged >= 0) throw badInput(`${name} is damaged: its finding number ${damaged + 1} is incomplete`, START_AFRESH);
  return findings;
}

function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.includes(MARK)) return undefined;
    const cause = /^<{7} /m.test(text) ? "it holds a merge conflict" : causeOf(error);
    throw badInput(`${name} is damaged: ${cause}`, START_AFRESH);
  }
}

function isEntry(entry: unknown): entry is Entry {
  if (!isTable(entry) || !Array.isArray(entry.about)) return false;
  const { file = "", rule, severity, contract = "", about } = entry;
  const isText = (value: unknown) => typeof value === "string";
  return [file, rule, contract, ...about].every(isText) && (severity === "error" || severity === "warning");
}

/** One entry a line, in order, so that branches merge. It keeps the line ends of the file that it replaces. */
export function formatBaseline(entries: readonly Entry[], replaced: Buffer | undefined): Buffer {
  const lines = entries
    .map(({ file, rule, severity, contract, about }) => JSON.stringify({ file, rule, severity, contract, about }))
    .sort();
  const list = lines.length > 0 ? `\n    ${lines.join(",\n    ")}\n  ` : "";
  const text = `{\n  "${MARK}": ${VERSION},\n  "findings": [${list}]\n}\n`;
  return Buffer.from(replaced?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
}
