import type { PackageNode } from "../scan/package-tree.js";
import type { CohesionMeter } from "./cohesion.js";
import type { Cohesion } from "./package-kind.js";

export interface LabelledNode extends Omit<PackageNode, "children"> {
  /** For packages and namespace packages. */
  cohesion?: Cohesion | undefined;
  /** For the members of a package that has an `__init__`. */
  loading?: "eager" | "deferred" | undefined;
  children: LabelledNode[];
}

/** A copy of the tree down to `depth`, with what the meter says of each node. */
export function labelTree(top: PackageNode, meter?: CohesionMeter, depth = Number.POSITIVE_INFINITY): LabelledNode {
  const label = (node: PackageNode, level: number): LabelledNode => {
    const { children, ...own } = node;
    return {
      ...own,
      cohesion: meter?.cohesionOf(node),
      loading: node === top ? undefined : meter?.loadingOf(node),
      children: level < depth ? children.map((child) => label(child, level + 1)) : [],
    };
  };
  return label(top, 0);
}
