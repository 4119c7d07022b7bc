import type { Project } from "../scan/project.js";
import { planMigration } from "./migrate.js";

/** The project as a layout file would leave it, held in memory. */
export function projectAfterLayout(project: Project, layoutFile: string): Project {
  return planMigration(project, { layout: layoutFile }).projectAfter;
}
