import { CohesionMeter } from "../graph/cohesion.js";
import { type LabelledNode, labelTree } from "../graph/labelled-tree.js";
import { inProject } from "./options.js";
import { type PartOptions, partOf } from "./part.js";

/** The packages and modules, each package with its kind. */
export function tree(options: PartOptions = {}): LabelledNode {
  return inProject(options, (project) => {
    const { index, part, resolver } = partOf(project, options.package);
    return labelTree(part, new CohesionMeter(resolver, index), options.depth);
  });
}
