import type { Project } from "../scan/project.js";
import { moveDefinitionsAndModules } from "./definitions/definitions-and-modules.js";
import { followMoves } from "./follow/follow.js";
import { suggestingFollow } from "./follow/suggestion.js";
import { keepBaselines } from "./keep-baseline.js";
import type { Migration, MigrationOptions } from "./migration.js";
import { inReportOrder } from "./note.js";
import { tidy } from "./tidy/tidy.js";

export type { Migration, MigrationOptions } from "./migration.js";

/** Plans a migration in memory and proves it. Throws a `PkgtreeError` for bad input and for a refusal. */
export function planMigration(project: Project, options: MigrationOptions): Migration {
  const planned = options.follow
    ? followMoves(project, options)
    : tidy(
        project,
        suggestingFollow(project, options, () => moveDefinitionsAndModules(project, options)),
        options,
      );
  const migration = keepBaselines(project, planned);
  return { ...migration, notes: inReportOrder(migration.notes) };
}
