import { renameSync } from "node:fs";
import { join } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { flatten } from "../plan/flatten.js";
import { adjustedRandIndex } from "../plan/rand-index.js";
import { byImports, byPlan, byPrefix, scoreGrouping } from "../plan/score.js";
import { table } from "../report.js";
import { corpus, scratch } from "../workspace.js";

export const title = "Agreement of `plan` with the authors' packages";

// Also used in tuning, so unfit to be held out: beets, dask, faust, gensim, jedi, kafka-python, kivy, luigi, MDAnalysis,
// mitmproxy, mne, music21, openpyxl, optuna, poetry, prompt_toolkit, pwntools, pyglet, pymodbus, rdflib, sanic,
// scikit-image, tortoise-orm and xarray.
const SETS = [
  ["Projects that took no part in tuning", "held-out", "Bio docutils kombu scrapy sklearn"],
  [
    "Projects that the weights were tuned on",
    "large",
    "astropy celery django networkx nltk pandas pylint scapy sphinx sqlalchemy statsmodels sympy twisted",
  ],
];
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

export function run() {
  const tables = SETS.map(([heading, corpusName, names]) => {
    const results = names.split(" ").map((name) => measure(corpusName, name));
    return `### ${heading}\n\n${table(HEADER, [...results, meanOf(results)].map(row))}`;
  });
  const legend = "Adjusted Rand index at one level / at two levels: 1 is the authors' grouping, 0 is chance.";
  return [legend, ...tables].join("\n\n");
}
