// The same graph from each tool, with a check that the tool really read the corpus.
import { readdirSync } from "node:fs";
import { pkgtree, python } from "./measure.js";
import { corpus, tool } from "./workspace.js";

const fileCounts = new Map();

function expectMostFiles(folder, found) {
  if (!fileCounts.has(folder)) {
    fileCounts.set(folder, readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".py")).length);
  }
  const present = fileCounts.get(folder);
  if (!(found >= 0.9 * present)) throw new Error(`only ${found} of the ${present} files in ${folder} were read`);
}

function checkingFiles(job) {
  return { ...job, check: (output) => expectMostFiles(job.folder, Object.keys(JSON.parse(output)).length) };
}

export function ourGraph(name) {
  return checkingFiles(pkgtree(corpus(name), "graph", "--format", "files"));
}

/** `analyze graph` keeps no cache, so there is none to turn off. */
export function ruffGraph(name) {
  return checkingFiles({ command: [tool("ruff"), "analyze", "graph", "--isolated", "."], folder: corpus(name) });
}

export function grimpGraph(name) {
  return checkingFiles(python(corpus(name), "grimp_graph.py", name));
}
