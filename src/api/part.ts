import { indexProject, locateNode } from "../graph/locate-node.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import type { Options } from "./options.js";

export interface PartOptions extends Options {
  /** Only this package, by name or folder. */
  package?: string | undefined;
  /** How many levels below it. */
  depth?: number | undefined;
}

export function partOf(project: Project, name: string | undefined) {
  const index = indexProject(project);
  const part = name === undefined ? index.top : locateNode(project, index, name);
  return { index, part, resolver: projectResolver(project, scanProject(project).sources) };
}
