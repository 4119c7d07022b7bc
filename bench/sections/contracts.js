import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { inTurn, pkgtree, python, runOnce } from "../measure.js";
import { ContractWriter, modulesOf } from "../random-contracts.js";
import { table, timingTable, verdict } from "../report.js";
import { corpus, importLinter, progress, scratch } from "../workspace.js";

export const title = "Contracts, against import-linter";

const SESSIONS = [
  { root_package: "django" },
  { root_package: "django", include_external_packages: true, exclude_type_checking_imports: true },
];
const CONTRACTS_PER_SESSION = 300;
const VERDICTS = ["kept", "broken", "invalid"];

function configure(folder, session, contracts) {
  writeFileSync(join(folder, "pyproject.toml"), stringify({ tool: { importlinter: { ...session, contracts } } }));
}

/** Exit 1 is a verdict here. */
const ourCheck = (folder, ...args) => ({ ...pkgtree(folder, "check", "--select", "contract", ...args), exit: 1 });

/** Each contract with the verdict of both. */
function judge(folder, session, contracts) {
  configure(folder, session, contracts);
  const [, ...script] = python(folder, "import_linter_verdicts.py").command;
  const theirs = JSON.parse(runOnce({ command: [importLinter("python"), ...script], folder }).output);
  const ours = JSON.parse(runOnce(ourCheck(folder, "--json")).output).contracts;
  return contracts.map((contract, index) => ({ contract, ours: ours[index].verdict, theirs: theirs[contract.name] }));
}

function agreementTable(judged) {
  const rows = [...new Set(judged.map(({ contract }) => contract.type))].map((type) => {
    const ofType = judged.filter(({ contract }) => contract.type === type);
    const differing = ofType.filter(({ ours, theirs }) => ours !== theirs);
    for (const each of differing) progress(`differs: ${JSON.stringify(each)}`);
    const counts = VERDICTS.map((wanted) => ofType.filter(({ theirs }) => theirs === wanted).length);
    return [`\`${type}\``, ...counts, differing.length, verdict(differing.length === 0)];
  });
  return table(["Type", "Kept", "Broken", "Invalid", "Verdicts that differ", "Result"], rows);
}

function timeContracts(folder, contracts, runs) {
  configure(folder, SESSIONS[0], contracts);
  const lintImports = { command: [importLinter("lint-imports"), "--no-cache"], folder, exit: 1 };
  const [ours, theirs] = inTurn([ourCheck(folder), lintImports], runs);
  const work = `${contracts.length} contracts on Django`;
  return { work, ours, theirs, target: "≤ 0.5×", passes: (ratio) => ratio <= 0.5 };
}

export function run(runs = 9) {
  const folder = scratch("contracts", corpus("django"));
  const writer = new ContractWriter(modulesOf(folder, "django"), Number(process.env.SEED ?? 1));
  const judged = SESSIONS.map((session) => judge(folder, session, writer.contracts(CONTRACTS_PER_SESSION)));
  const valid = judged[0].filter(({ theirs }) => theirs !== "invalid").map(({ contract }) => contract);
  const timings = [12, 100].map((count) => timeContracts(folder, valid.slice(0, count), runs));
  return `${agreementTable(judged.flat())}\n\n${timingTable(timings, ["pkgtree", "import-linter"])}`;
}
