// One project, built for real before and after a migration, and held against the model.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { isPkgtreeError } from "../../dist/lib/errors.js";
import { planMigration } from "../../dist/lib/migrate/migrate.js";
import { BuildFolder } from "../../dist/lib/scan/builds/build-folder.js";
import { readBuild } from "../../dist/lib/scan/builds/find-builds.js";
import { openProject } from "../../dist/lib/scan/project.js";
import { writeChanges } from "../../dist/lib/transaction/write.js";

/** One Python process serves all builds, since importing the backends takes longer than a build. */
export function startBuilder(python, plugins) {
  const script = fileURLToPath(new URL("build.py", import.meta.url));
  const env = { ...process.env, PATH: dirname(python) + delimiter + process.env.PATH };
  const child = spawn(python, [script, plugins], { env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async build(folder) {
      child.stdin.write(`${folder}\n`);
      return JSON.parse((await lines.next()).value);
    },
    stop: () => child.stdin.end(),
  };
}

function commit(folder) {
  const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid"];
  for (const words of [["init"], ["add", "--all"], ["commit", "--allow-empty", "--message", "all"]])
    execFileSync("git", [...identity, ...words], { cwd: folder, stdio: "ignore" });
}

/** `id -> place` for each file of the project in an archive. */
function identified(contents) {
  return Object.entries(contents).flatMap(([path, line]) =>
    line.startsWith("# id ") ? `${Buffer.from(line.slice(5), "hex")} -> ${path}` : [],
  );
}

function differences(label, expected, found) {
  return [
    ...expected.filter((item) => !found.includes(item)).map((item) => `${label} lacks ${item}`),
    ...found.filter((item) => !expected.includes(item)).map((item) => `${label} has ${item}`),
  ];
}

/** Where a real build departs from the model. */
function modelErrors(directory, real) {
  const { tree } = openProject({ directory, python: "none" });
  const folder = new BuildFolder(directory, tree, "");
  const build = readBuild(folder);
  if (real.error) return build.faults.length > 0 ? [] : [`the build fails: ${real.error}`];
  const files = [...folder.filesUnder("")].filter((file) => !file.startsWith(".git/"));
  const ids = (items) => items.map((item) => item.split(" -> ")[0]);
  const modelled = (placeOf) =>
    identified(
      Object.fromEntries(
        files.flatMap((file) => (placeOf(file) ? [[placeOf(file), folder.textOf(file).split("\n")[0]]] : [])),
      ),
    );
  return [
    ...differences("against the model, the wheel", modelled(build.installs), identified(real.wheel)),
    ...differences(
      "against the model, the sdist",
      ids(modelled((file) => build.archives(file) && file)),
      ids(identified(real.sdist)),
    ),
  ];
}

/** Where the moves take a path in a wheel. It shares no code with the migration. */
function movedPlace(path, moves) {
  for (const [from, to] of moves
    .map((move) => move.replaceAll(".", "/").split("="))
    .sort(([a], [b]) => b.length - a.length)) {
    const start = path.startsWith("src/") ? 4 : 0;
    if (path.startsWith(from, start) && /^(?:\/|\.pyi?$)/.test(path.slice(start + from.length)))
      return path.slice(0, start) + to + path.slice(start + from.length);
  }
  return path;
}

/** An `__init__.py` above a shipped module may start to ship. */
function harmDone(before, after, moves) {
  if (after.error) return [`the build fails afterwards: ${after.error}`];
  const expected = identified(before.wheel).map((item) =>
    item.replace(/(?<= -> ).*/, (path) => movedPlace(path, moves)),
  );
  const ids = (contents) => identified(contents).map((item) => item.split(" -> ")[0]);
  // What the wheel is built from may start to be in the sdist.
  const isOwed = (id) => ids(before.sdist).includes(id) || !ids(before.wheel).includes(id);
  return [
    ...differences("the wheel", expected, identified(after.wheel)),
    ...differences("the sdist", ids(before.sdist), ids(after.sdist).filter(isOwed)),
  ].filter((harm) => !/ has \S*__init__\.py/.test(harm));
}

/** The outcome is `unbuilt`, `impossible` (for a reason other than packaging), `refused`, `listed`, `equal` or `silent`. */
export async function tryProject(builder, directory, { files, moves, shims }) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), text);
  }
  const plan = () => planMigration(openProject({ directory, python: "none" }), { moves, shims });
  commit(directory);
  let migration;
  try {
    migration = plan();
  } catch (error) {
    if (!isPkgtreeError(error)) throw error;
    return {
      outcome: /the wheel would/.test(error.message) ? "refused" : "impossible",

      errors: [],
      said: [error.message],
    };
  }
  const before = await builder.build(directory);
  if (before.error) return { outcome: "unbuilt", errors: [] };
  const errors = modelErrors(directory, before);
  await writeChanges(directory, migration.changes);
  commit(directory);
  const after = await builder.build(directory);
  const harm = harmDone(before, after, moves);
  const said = migration.notes.flatMap(({ kind, message }) => (kind === "packaging" ? message : []));
  const outcome = harm.length === 0 ? "equal" : said.length > 0 ? "listed" : "silent";
  return { outcome, errors: [...errors, ...modelErrors(directory, after)], harm, said };
}
