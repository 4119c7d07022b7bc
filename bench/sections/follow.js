import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { medianSeconds, pkgtree, python, runOnce } from "../measure.js";
import { table, verdict } from "../report.js";
import { corpus, progress, python2Library, scratch } from "../workspace.js";

export const title = "Following moves that have happened";

const DJANGO_MOVES = [
  { "django/utils/functional.py": "django/base/functional.py" },
  { "django/template": "django/views/template" },
  { "django/contrib/auth/password_validation.py": "django/security/passwords.py", "django/http": "django/web/http" },
];
const PYTHON_2_LIBRARIES = { mechanize: "0.2.5", "web.py": "0.37" };

function git(folder, ...words) {
  const settings = ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid"];
  return execFileSync("git", [...settings, ...words], { cwd: folder, encoding: "utf8" });
}

/** The hash of the whole working tree, after which the last commit is put back. */
function takeTree(folder) {
  git(folder, "add", "--all");
  const tree = git(folder, "write-tree");
  git(folder, "reset", "--hard", "--quiet");
  git(folder, "clean", "-dfxq");
  return tree;
}

function followInDjango(folder, moves) {
  const flags = Object.entries(moves).flatMap(([from, to]) => ["--move", `${from}=${to}`]);
  runOnce(pkgtree(folder, "migrate", ...flags, "--write"));
  const moved = takeTree(folder);
  for (const [from, to] of Object.entries(moves)) {
    mkdirSync(dirname(join(folder, to)), { recursive: true });
    renameSync(join(folder, from), join(folder, to));
  }
  const follow = () => runOnce(pkgtree(folder, "migrate", "--follow", "--since", "HEAD", "--write", "--json"));
  const [first, second] = [follow(), follow()];
  const [rewritten, again] = [first, second].map(({ output }) => JSON.parse(output).files.length);
  const isSame = takeTree(folder) === moved;
  const name = Object.keys(moves).map((path) => `\`${path}\``);
  return [name.join(", "), rewritten, medianSeconds([first]).toFixed(2), again, verdict(isSame && again === 0)];
}

function presetAgainst2to3(name, version) {
  const original = python2Library(name, version);
  const folder = scratch("preset", original);
  const flags = ["--strategy", "implicit-relative", "--python", "none"];
  runOnce(pkgtree(folder, "migrate", "--follow", "--preset", "python3", ...flags, "--write"));
  const { agree, ...others } = JSON.parse(runOnce(python(folder, "two_to_three.py", original, folder)).output);
  for (const [kind, places] of Object.entries(others)) for (const place of places) progress(`${kind}: ${place}`);
  assert(agree > 0, "nothing was compared");
  const { onlyOurs, onlyTheirs, differ } = others;
  const result = verdict(onlyTheirs.length + differ.length === 0);
  return [`${name} ${version}`, agree, onlyOurs.length, onlyTheirs.length, differ.length, result];
}

export function run() {
  const folder = scratch("follow", corpus("django"));
  for (const words of ["init --quiet", "add --all", "commit --quiet --message Django"])
    git(folder, ...words.split(" "));
  const followed = DJANGO_MOVES.map((moves) => followInDjango(folder, moves));
  const compared = Object.entries(PYTHON_2_LIBRARIES).map((library) => presetAgainst2to3(...library));
  return [
    table(["Moved by hand", "Files changed", "Seconds", "Changed by a second run", "Same tree as a move"], followed),
    table(["Library", "Both mend alike", "Only pkgtree mends", "Only 2to3 mends", "They differ", "Result"], compared),
  ].join("\n\n");
}
