import type { Project } from "../../scan/project.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { moveModules } from "../move-modules.js";

export function moveDefinitionsAndModules(project: Project, options: MigrationOptions): Migration {
  return moveModules(project, options);
}
