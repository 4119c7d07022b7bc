// Random projects, built with each real backend before and after a migration.
import { randomProject } from "../builds/random-project.js";
import { SETTINGS } from "../builds/random-settings.js";
import { startBuilder, tryProject } from "../builds/trial.js";
import { table, verdict } from "../report.js";
import { BACKENDS, builders, progress, scratch } from "../workspace.js";

export const title = "Wheels and sdists, built for real";

const OUTCOMES = { equal: "Same files", listed: "Differ, listed", refused: "Refused", silent: "Differ silently" };

async function tryBackend(builder, backend, count) {
  const results = [];
  for (let seed = 1; seed <= count; seed++) {
    const result = await tryProject(builder, scratch("build"), randomProject(backend, seed));
    for (const line of [...result.errors, ...(result.outcome === "silent" ? result.harm : [])])
      progress(`${backend} ${seed}: ${line}`);
    if (result.outcome in OUTCOMES) results.push(result);
  }
  const counts = Object.keys(OUTCOMES).map((name) => results.filter(({ outcome }) => outcome === name).length);
  const built = results.filter(({ outcome }) => outcome !== "refused");
  const agreeing = built.filter(({ errors }) => errors.length === 0);
  const passes = agreeing.length === built.length && counts.at(-1) === 0;
  return [backend, results.length, `${agreeing.length} of ${built.length}`, ...counts, verdict(passes)];
}

export async function run(count = 50) {
  const { python, plugins } = builders();
  const builder = startBuilder(python, plugins);
  const rows = [];
  try {
    for (const backend of Object.keys(SETTINGS)) rows.push(await tryBackend(builder, backend, count));
  } finally {
    builder.stop();
  }
  const versions = Object.entries(BACKENDS).map((pin) => pin.join(" "));
  return `${table(["Backend", "Migrations", "Model agrees", ...Object.values(OUTCOMES), "Result"], rows)}\n\nWith ${versions.join(", ")}.`;
}
