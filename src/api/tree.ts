import { CohesionMeter } from "../graph/cohesion.js";
import { startSkimming } from "../graph/graph.js";
import { type LabelledNode, labelTree } from "../graph/labelled-tree.js";
import { indexProject, locateNode } from "../graph/locate-node.js";
import type { Project } from "../scan/project.js";
import { open, warnOfUnreadable } from "./options.js";
import type { PartOptions } from "./part.js";

export interface TreeOptions extends PartOptions {
  /** False leaves out what is measured from imports, and so reads no module. */
  kinds?: boolean | undefined;
}

/** The project as it would be after some change. It is passed in so that `tree` need not load what migrates. */
export type Preview = (project: Project) => Project;

/** The packages and modules, each package with its kind. */
export function tree(options: TreeOptions = {}): LabelledNode {
  return previewTree(options, undefined);
}

export function previewTree(options: TreeOptions, preview: Preview | undefined): LabelledNode {
  const { project, index, part } = openTree(options, preview);
  const meter = options.kinds === false ? undefined : new CohesionMeter(startSkimming(project).resolver, index);
  const labelled = labelTree(part, meter, options.depth);
  warnOfUnreadable(project, options);
  return labelled;
}

export function openTree(options: PartOptions, preview: Preview | undefined) {
  const project = preview ? preview(open(options)) : open(options);
  const index = indexProject(project);
  const part = options.package === undefined ? index.top : locateNode(project, index, options.package);
  return { project, index, part };
}
