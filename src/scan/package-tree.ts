import { leafName, lineage, topName } from "../python/names.js";
import { hasInit, isInitFile, moduleFileOf, modulesIn } from "./module-files.js";
import { Naming } from "./naming.js";
import { baseName, joinPath, parentPath, pathWithin } from "./paths.js";
import type { Project } from "./project.js";
import { scanProject } from "./scan.js";
import { memberOf } from "./workspace.js";

export interface PackageNode {
  /** The full dotted name; empty for the top. A `folder` has its path here, ending in `/`. */
  name: string;
  /** What a tree shows: the last component. */
  label: string;
  /** A `folder` is one that no import can name, such as `my-scripts`. The names inside it start afresh. */
  kind: "top" | "folder" | "package" | "namespace" | "module";
  /** A module's file, a package's `__init__`, or a namespace package's first folder, ending in `/`. */
  file: string;
  /** The files below it that can be imported, its own `__init__` included. */
  moduleCount: number;
  /** Packages first, each kind by name. */
  children: PackageNode[];
}

/** The project's packages, namespace packages and modules as one tree. Roots are merged, as they are on the path. */
export function buildPackageTree(project: Project): PackageNode {
  const naming = new Naming(project, project.strategy === "implicit-relative");
  const top = emptyNode("", "", "top", "");
  const nodes = new Map<string, PackageNode>();
  const adopt = (key: string, parent: PackageNode, node: PackageNode) => {
    nodes.set(key, node);
    parent.children.push(node);
    return node;
  };

  const isTakenByAnother = memberClashes(project);
  for (const file of moduleFiles(project, naming)) {
    const { name, packageName, base } = naming.ofFile(file);
    const scope = project.roots.includes(base) && !isTakenByAnother(name, base) ? "" : `${base}/`;
    const label = scope === "/" ? "./" : scope;
    let parent = scope ? (nodes.get(scope) ?? adopt(scope, top, emptyNode(label, label, "folder", label))) : top;
    const folders = pathWithin(parentPath(file), base).split("/");
    for (const [depth, ancestor] of lineage(packageName).entries()) {
      const folder = [base, ...folders.slice(0, depth + 1)].filter(Boolean).join("/");
      const key = `${scope}${ancestor}.`;
      parent = nodes.get(key) ?? adopt(key, parent, emptyNode(ancestor, leafName(ancestor), "namespace", `${folder}/`));
    }
    if (!isInitFile(file) || name !== packageName) {
      if (!nodes.has(scope + name)) adopt(scope + name, parent, emptyNode(name, leafName(name), "module", file));
    } else if (parent.kind === "namespace") Object.assign(parent, { kind: "package", file });
  }
  finish(top);
  return top;
}

/** Members may each have a `tests` or an `app`, and each finds its own. Then only the top project's keeps the bare name. */
function memberClashes({ tree, roots, members }: Project): (name: string, root: string) => boolean {
  if (members.length === 0) return () => false;
  const owners = new Map<string, Set<unknown>>();
  for (const root of roots) {
    for (const [top, { files, folder = "" }] of modulesIn(tree, root)) {
      // A namespace package is shared, unless it is one that is never installed.
      if (files.length === 0 && !hasInit(tree, joinPath(root, folder)) && !NEVER_INSTALLED.test(top)) continue;
      owners.set(top, (owners.get(top) ?? new Set()).add(memberOf(members, root)));
    }
  }
  return (name, root) => (owners.get(topName(name))?.size ?? 0) > 1 && memberOf(members, root) !== undefined;
}

const NEVER_INSTALLED = /^(?:tests?|docs?|examples|scripts)$/;

/** The file that stands for each module, those of earlier roots first. */
function moduleFiles(project: Project, naming: Naming): string[] {
  const { sources, others } = scanProject(project);
  const files = [...sources, ...others.filter((file) => /\.(?:so|pyd|pyc)$/.test(file))].filter((file) => {
    const stem = moduleFileOf(baseName(file))?.stem;
    const forms = stem === undefined ? [] : (modulesIn(project.tree, parentPath(file)).get(stem)?.files ?? []);
    return (forms.find(({ form }) => form === "source") ?? forms[0])?.name === baseName(file);
  });
  const rank = (file: string) => project.roots.indexOf(naming.ofFile(file).base) >>> 0;
  return project.roots.length > 1 ? files.sort((a, b) => rank(a) - rank(b)) : files;
}

function emptyNode(name: string, label: string, kind: PackageNode["kind"], file: string): PackageNode {
  return { name, label, kind, file, moduleCount: 0, children: [] };
}

const ORDER: Record<PackageNode["kind"], number> = { top: 0, package: 0, namespace: 0, module: 1, folder: 2 };

function finish(node: PackageNode): void {
  for (const child of node.children) finish(child);
  node.children.sort((a, b) => ORDER[a.kind] - ORDER[b.kind] || (a.label < b.label ? -1 : 1));
  const own = node.kind === "module" || node.kind === "package" ? 1 : 0;
  node.moduleCount = node.children.reduce((sum, child) => sum + child.moduleCount, own);
}

/** Every node below `top`, parents first. */
export function descendantsOf(top: PackageNode): PackageNode[] {
  const nodes: PackageNode[] = [];
  const pending = top.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const child of node.children.toReversed()) pending.push(child);
  }
  return nodes;
}
