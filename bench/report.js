// Markdown for the results.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { arch, availableParallelism, cpus, totalmem, type } from "node:os";
import { medianRatio, medianSeconds, peakMegabytes } from "./measure.js";
import { HELD_OUT, PACKAGES, PEERS, tool } from "./workspace.js";

export function table(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function verdict(passes) {
  return passes ? "pass" : "**miss**";
}

function describeRuns(runs) {
  return `${medianSeconds(runs).toPrecision(3)} s, ${Math.round(peakMegabytes(runs))} MB`;
}

/** Each row is `{ work, ours, theirs, target, passes(ratio) }`. A row with no target is there to inform. */
export function timingTable(rows, [first, second] = ["pkgtree", "Other"]) {
  const cells = rows.map(({ work, ours, theirs, target, passes }) => {
    const ratio = medianRatio(ours, theirs);
    const judged = target ? [target, verdict(passes(ratio))] : ["", ""];
    return [work, describeRuns(ours), describeRuns(theirs), ours.length, `${ratio.toPrecision(3)}×`, ...judged];
  });
  return table(["Work", first, second, "Runs", "Ratio", "Target", "Result"], cells);
}

export function describeSetting() {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const python = execFileSync(tool("python"), ["--version"], { encoding: "utf8" }).trim();
  const list = (pins) => Object.entries(pins).map((pin) => pin.join(" "));
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return [
    `- Hardware: ${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}, ${type()} ${arch()}`,
    `- Programs: ${[`pkgtree ${version}`, `Node ${process.versions.node}`, python, ...list(PEERS)].join(", ")}`,
    `- Corpora: ${list({ ...PACKAGES, ...HELD_OUT }).join(", ")}`,
  ].join("\n");
}
