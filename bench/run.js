// The benchmark: npm run bench [-- SECTION... --runs N]. The method is in docs/benchmark.md.
import { parseArgs } from "node:util";
import { describeSetting } from "./report.js";
import { progress } from "./workspace.js";

const SECTIONS = [
  "graph",
  "edges",
  "resolve",
  "launcher",
  "move",
  "follow",
  "peers",
  "definition",
  "scaling",
  "contracts",
  "check",
  "plan",
  "tuning",
  "split",
  "projects",
  "frameworks",
  "sorters",
  "patterns",
  "builds",
  "kills",
  "limits",
];

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ options: { runs: { type: "string" } }, allowPositionals: true });
    const unknown = positionals.find((name) => !SECTIONS.includes(name));
    if (unknown) throw new Error(`there is no section named ${unknown}`);
    if (values.runs !== undefined && !/^[1-9]\d*$/.test(values.runs)) throw new Error("--runs must be 1 or more");
    return { sections: positionals.length > 0 ? positionals : SECTIONS, runs: values.runs && Number(values.runs) };
  } catch (error) {
    progress(`error: ${error.message}\nUsage: npm run bench -- [${SECTIONS.join("] [")}] [--runs N]`);
    process.exit(2);
  }
}

const { sections, runs } = readArguments();
console.log(`# pkgtree benchmark\n\n${describeSetting()}`);
for (const name of sections) {
  progress(`running ${name}`);
  const { title, run } = await import(`./sections/${name}.js`);
  try {
    console.log(`\n## ${title}\n\n${await run(runs)}`);
  } catch (error) {
    console.log(`\n## ${title}\n\nFailed.`);
    progress(`error: ${error.message}`);
    process.exitCode = 1;
  }
}
