// Turns a real package into one folder of modules, with the traces of its old layout removed.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildGraph } from "../../dist/lib/graph/graph.js";
import { isKeyword, leafName } from "../../dist/lib/python/names.js";
import { openProject } from "../../dist/lib/scan/project.js";
import { isStandardAnywhere } from "../../dist/lib/scan/standard-library.js";

/** Tests, translations and database migrations are not what an author sorts by subject. */
const LEFT_OUT = /\/(?:tests?|testing|benchmarks|locale|migrations)\/|\/(?:__\w+__|conftest|test_\w*|\d\w*)\.py$/;

/**
 * Writes the modules of `name`, a package in `corpus`, into `folder`.
 * Returns a map from each flat name to the packages that held the module, outermost first, `name` itself aside.
 */
export function flatten(corpus, name, folder) {
  const project = openProject({ directory: corpus, roots: ["."], python: "none", exclude: ["/*", `!/${name}`] });
  const { resolver, files } = buildGraph(project);
  const kept = files.filter((file) => file.endsWith(".py") && !LEFT_OUT.test(file));
  const flatNames = flatNamesOf(kept);
  const oldPaths = new RegExp(String.raw`\b${name}(?:[./]\w+)+`, "g");
  // A docstring's `pkg.sub.mod.Thing` would name the answer. Only a last part that is no package is kept.
  const packageNames = new Set(kept.flatMap((file) => file.split("/").slice(0, -1)));
  const scrub = (text) =>
    text.replace(oldPaths, (path) => {
      const last = leafName(path.replaceAll("/", "."));
      return packageNames.has(last) ? name : last;
    });

  const truth = new Map();
  for (const file of kept) {
    const { source, imports } = project.sources.get(file);
    const replacements = new Map(imports.map((statement) => [statement, new Set()]));
    for (const resolved of resolver.importsOf(file)) {
      const imported = flatImport(resolver, resolved, name, flatNames);
      if (imported) replacements.get(resolved.statement).add(imported);
    }
    let [text, at] = ["", 0];
    for (const [{ start, end }, modules] of replacements) {
      text += scrub(source.slice(at, start)) + (modules.size > 0 ? `import ${[...modules].join(", ")}` : "pass");
      at = end;
    }
    writeFileSync(join(folder, `${flatNames.get(file)}.py`), text + scrub(source.slice(at, source.bytes.length)));
    truth.set(flatNames.get(file), file.split("/").slice(1, -1));
  }
  return truth;
}

/** Each file keeps its own name. Namesakes get numbers in the order of a hash, which hides where they were. */
function flatNamesOf(files) {
  const hash = (file) => createHash("sha256").update(file).digest("hex");
  const taken = new Set();
  const names = new Map();
  for (const file of files.toSorted((a, b) => (hash(a) < hash(b) ? -1 : 1))) {
    const stem = file.slice(file.lastIndexOf("/") + 1, -".py".length);
    let name = stem;
    for (let number = 2; taken.has(name.toLowerCase()) || isStandardAnywhere(name) || isKeyword(name); number++) {
      name = `${stem}_${number}`;
    }
    taken.add(name.toLowerCase());
    names.set(file, name);
  }
  return names;
}

/** The module that an imported name comes from once there is no `__init__` to pass it on. */
function flatImport(resolver, { statement, name, target }, packageName, flatNames) {
  const written = statement.from?.level ? packageName : (statement.from?.module ?? name.name);
  if (written.split(".")[0] !== packageName) return written === "__future__" ? undefined : written;
  if (target.status !== "found") return undefined;
  if (target.isModule || target.module.kind === "module") return flatNames.get(target.module.file);
  const member = resolver.members.find(target.module, name.name);
  return flatNames.get(member.kind === "module" ? member.module.file : member.file);
}
