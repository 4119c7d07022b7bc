import { renameSync } from "node:fs";
import { join } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { table } from "../report.js";
import { corpus, scratch } from "../workspace.js";
import { flatten } from "./flatten.js";
import { adjustedRandIndex } from "./rand-index.js";
import { byImports, byPlan, byPrefix, scoreGrouping } from "./score.js";

const HEADER = ["Package", "Modules", "`plan`", "Imports only", "Name prefix only", "One module added"];
const MODULES_ADDED = 8;

function measure(corpusName, name) {
  const folder = scratch("flat");
  const truth = flatten(corpus(corpusName), name, folder);
  const ask = (...args) => JSON.parse(runOnce(pkgtree(folder, ...args)).output);
  const planned = () => byPlan(ask("plan", "--json"));
  const groupings = [planned(), byImports(ask("graph", "--format", "files")), byPrefix];
  const scores = groupings.map((packagesOf) => scoreGrouping(truth, packagesOf));
  const stability = corpusName === "held-out" ? stabilityOf(folder, [...truth.keys()], planned) : undefined;
  return { name, size: truth.size, scores, stability };
}

/** The mean agreement of the plan with those made while one module is away, for modules spread over the alphabet. */
function stabilityOf(folder, modules, planned) {
  const outerOf = (packagesOf) => (module) => packagesOf(module)[0] ?? `alone ${module}`;
  const whole = outerOf(planned());
  const agreements = Array.from({ length: MODULES_ADDED }, (_, turn) => {
    const away = modules.toSorted()[Math.floor(((turn + 0.5) * modules.length) / MODULES_ADDED)];
    const file = join(folder, `${away}.py`);
    renameSync(file, `${file}.away`);
    const before = outerOf(planned());
    renameSync(`${file}.away`, file);
    const others = modules.filter((module) => module !== away);
    return adjustedRandIndex(others, before, whole);
  });
  return agreements.reduce((sum, agreement) => sum + agreement) / MODULES_ADDED;
}

function row({ name, size, scores, stability }) {
  const figures = scores.map(({ outer, inner }) => `${outer.toFixed(3)} / ${inner.toFixed(3)}`);
  return [name, size, ...figures, stability ? stability.toFixed(3) : ""];
}

function meanOf(results) {
  const mean = (index, depth) => results.reduce((sum, { scores }) => sum + scores[index][depth], 0) / results.length;
  const scores = results[0].scores.map((_, index) => ({ outer: mean(index, "outer"), inner: mean(index, "inner") }));
  const stability = results.reduce((sum, result) => sum + result.stability, 0) / results.length;
  return { name: "mean", size: "", scores, stability };
}

export function agreementTable(corpusName, names) {
  const results = names.split(" ").map((name) => measure(corpusName, name));
  const legend = "Adjusted Rand index at one level / at two levels: 1 is the authors' grouping, 0 is chance.";
  return `${legend}\n\n${table(HEADER, [...results, meanOf(results)].map(row))}`;
}
