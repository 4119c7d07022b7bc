import { Resolver } from "../../dist/lib/resolve/resolver.js";
import { openProject } from "../../dist/lib/scan/project.js";
import { kindOf, ONLY_OURS, ONLY_RUFF, UNEXPLAINED } from "../edge-kinds.js";
import { ourGraph, ruffGraph } from "../graph-jobs.js";
import { runOnce } from "../measure.js";
import { table, verdict } from "../report.js";
import { corpus, progress } from "../workspace.js";

export const title = "Edges against ruff's";

const CORPORA = { Django: "django", SymPy: "sympy", large: "large" };
const UNEXPLAINED_SHOWN = 20;

function edgesMissingFrom(other, graph) {
  return Object.entries(graph).flatMap(([importer, files]) =>
    files.filter((imported) => !other[importer]?.includes(imported)).map((imported) => ({ importer, imported })),
  );
}

function compare(name) {
  const [ours, ruff] = [ourGraph(name), ruffGraph(name)].map((job) => JSON.parse(runOnce(job).output));
  const resolver = new Resolver(openProject({ directory: corpus(name), python: "none" }));
  const exists = (file) => file in ruff;
  const classify = (side, kinds, edges) =>
    edges.map((edge) => {
      const kind = kindOf(kinds, {
        ...edge,
        imports: resolver.importsOf(edge.importer),
        ruffs: ruff[edge.importer],
        members: resolver.members,
        exists,
      });
      return { ...edge, side, kind };
    });
  const onlyRuff = classify("ruff", ONLY_RUFF, edgesMissingFrom(ours, ruff));
  const differences = [...onlyRuff, ...classify("pkgtree", ONLY_OURS, edgesMissingFrom(ruff, ours))];
  const unexplained = differences.filter(({ kind }) => kind === UNEXPLAINED);
  for (const { side, importer, imported } of unexplained.slice(0, UNEXPLAINED_SHOWN)) {
    progress(`unexplained, only in ${side}: ${importer} -> ${imported}`);
  }
  const [ruffCount, ourCount] = [ruff, ours].map((graph) => Object.values(graph).flat().length);
  const share = 1 - onlyRuff.length / ruffCount;
  const passes = share >= 0.97 && unexplained.length === 0;
  const summary = [Object.keys(ruff).length, ruffCount, ourCount, `${(100 * share).toFixed(2)}%`];
  return { differences, summary: [...summary, "≥ 97%, the rest explained", verdict(passes)] };
}

export function run() {
  const labels = Object.keys(CORPORA);
  const results = Object.values(CORPORA).map(compare);
  const kindRows = Object.entries({ ruff: ONLY_RUFF, pkgtree: ONLY_OURS }).flatMap(([side, kinds]) =>
    [...Object.keys(kinds), UNEXPLAINED].map((kind) => [
      side,
      kind,
      ...results.map(
        ({ differences }) => differences.filter((edge) => edge.side === side && edge.kind === kind).length,
      ),
    ]),
  );
  const header = ["Corpus", "Files", "ruff's edges", "pkgtree's edges", "Share of ruff's", "Target", "Result"];
  const summaries = results.map(({ summary }, index) => [labels[index], ...summary]);
  return `${table(header, summaries)}\n\n${table(["Only in", "Kind", ...labels], kindRows)}`;
}
