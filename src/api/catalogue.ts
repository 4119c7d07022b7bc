import { Catalogue } from "../graph/catalogue.js";
import type { PackageNode } from "../scan/package-tree.js";
import { warnOfUnreadable } from "./options.js";
import type { PartOptions } from "./part.js";
import { openTree, type Preview } from "./tree.js";

/** Lends the tree to a browser, which reads modules as it is asked for them. */
export async function withCatalogue(
  options: PartOptions,
  preview: Preview | undefined,
  use: (catalogue: Catalogue, start: PackageNode) => Promise<void>,
): Promise<void> {
  const { project, index, part } = openTree(options, preview);
  await use(new Catalogue(project, index), part);
  warnOfUnreadable(project, options);
}
