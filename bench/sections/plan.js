import { pkgtree, runOnce } from "../measure.js";
import { flatten } from "../plan/flatten.js";
import { byImports, byPlan, byPrefix, scoreGrouping } from "../plan/score.js";
import { table, verdict } from "../report.js";
import { corpus, scratch } from "../workspace.js";

export const title = "Agreement of `plan` with the authors' packages";

const SETS = [
  ["Projects that took no part in tuning", "held-out", "Bio docutils kombu scrapy sklearn"],
  [
    "Projects that the weights were tuned on",
    "large",
    "astropy celery django networkx nltk pandas pylint scapy sphinx sqlalchemy statsmodels sympy twisted",
  ],
];
const HEADER = ["Package", "Modules", "`plan`", "Imports only", "Name prefix only", "Beats both"];

function measure(corpusName, name) {
  const folder = scratch("flat");
  const truth = flatten(corpus(corpusName), name, folder);
  const ask = (...args) => JSON.parse(runOnce(pkgtree(folder, ...args)).output);
  const groupings = [byPlan(ask("plan", "--json")), byImports(ask("graph", "--format", "files")), byPrefix];
  return { name, size: truth.size, scores: groupings.map((packagesOf) => scoreGrouping(truth, packagesOf)) };
}

function row({ name, size, scores }) {
  const [plan, ...baselines] = scores;
  const wins = (depth) => verdict(baselines.every((baseline) => plan[depth] > baseline[depth]));
  const figures = scores.map(({ outer, inner }) => `${outer.toFixed(3)} / ${inner.toFixed(3)}`);
  return [name, size, ...figures, `${wins("outer")} / ${wins("inner")}`];
}

function meanOf(results) {
  const mean = (index, depth) => results.reduce((sum, { scores }) => sum + scores[index][depth], 0) / results.length;
  const scores = results[0].scores.map((_, index) => ({ outer: mean(index, "outer"), inner: mean(index, "inner") }));
  return { name: "mean", size: "", scores };
}

export function run() {
  const tables = SETS.map(([heading, corpusName, names]) => {
    const results = names.split(" ").map((name) => measure(corpusName, name));
    return `### ${heading}\n\n${table(HEADER, [...results, meanOf(results)].map(row))}`;
  });
  const legend = "Adjusted Rand index at one level / at two levels: 1 is the authors' grouping, 0 is chance.";
  return [legend, ...tables].join("\n\n");
}
