import { badInput } from "../errors.js";
import { locatePath } from "../resolve/query.js";
import { buildPackageTree, type PackageNode } from "../scan/package-tree.js";
import { isWithin, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { TreeIndex } from "../scan/tree-index.js";
import { didYouMean } from "../suggest.js";

/** The project's package tree. An empty one is an error, because it nearly always means the wrong folder. */
export function indexProject(project: Project): TreeIndex {
  const top = buildPackageTree(project);
  if (top.children.length > 0) return new TreeIndex(top);
  throw badInput(
    `there are no Python modules in ${project.dir}`,
    "Name the project with -C DIR. Environments, and files that are excluded or ignored by git, do not count.",
  );
}

/** The node that a dotted name, a file or a folder stands for. */
export function findNode(project: Project, index: TreeIndex, written: string): PackageNode | undefined {
  const named = index.withName(written);
  const path = named ? undefined : locatePath(project, written);
  if (path === undefined) return named ?? index.withName(written.normalize("NFKC"));
  const atPath =
    index.withFile(path) ??
    index.withFile(`${path}/`) ??
    index.nodes.find(({ kind, file }) => kind === "package" && parentPath(file) === path);
  return atPath ?? (path === "" || project.roots.includes(path) ? index.top : undefined);
}

export function locateNode(project: Project, index: TreeIndex, written: string): PackageNode {
  const node = findNode(project, index, written);
  if (node) return node;
  const path = locatePath(project, written);
  if (path !== undefined) {
    const inside = index.nodes.find(({ file }) => isWithin(file, path));
    throw badInput(
      `${written} is not one of the project's packages or modules`,
      inside ? `Did you mean ${index.idOf(inside)}?` : "It holds no Python module, or is excluded or ignored by git.",
    );
  }
  const ids = index.nodes.map((each) => index.idOf(each));
  const longer = ids.find((id) => id.endsWith(`.${written}`));
  const dotted = written.replace(/\.py$|[/\\]$/, "").replace(/[/\\]/g, ".");
  throw badInput(
    `the project has no package or module named ${written}`,
    longer ? `Did you mean ${longer}?` : (didYouMean(dotted, ids) ?? "List them with: pkgtree tree --depth 2"),
  );
}
