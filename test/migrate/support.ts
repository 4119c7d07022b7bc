import { planMigration } from "../../src/migrate/migrate.js";
import { PlannedTree } from "../../src/migrate/moves/planned-tree.js";
import { openProject } from "../../src/scan/project.js";
import { makeProject } from "../support/project.js";

/** Plans a migration in process. `text` gives a file as it will be, and `notes` has `file:line kind` for each note. */
export function plan(files, moves, { strategy, ...options } = {}) {
  const project = openProject({ directory: makeProject(files), python: "none", strategy });
  const migration = planMigration(project, { moves, ...options });
  return {
    migration,
    text: (path) => new PlannedTree(project.tree, migration.changes).read(path).toString(),
    notes: migration.notes.map(({ file, line, kind }) => `${file}:${line} ${kind}`),
  };
}

/** The text of every file in a tree, by its path. */
export function filesIn(tree, folder = "") {
  const files = [...tree.list(folder).entries].flatMap(([name, kind]) => {
    const path = folder ? `${folder}/${name}` : name;
    if (path === ".git") return [];
    return kind === "folder" ? Object.entries(filesIn(tree, path)) : [[path, tree.read(path).toString()]];
  });
  return Object.fromEntries(files);
}
