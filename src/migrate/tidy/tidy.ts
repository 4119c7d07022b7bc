import type { Project } from "../../scan/project.js";
import type { Migration } from "../migration.js";

export function tidy(_project: Project, migration: Migration): Migration {
  return migration;
}
