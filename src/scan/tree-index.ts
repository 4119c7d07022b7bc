import { descendantsOf, type PackageNode } from "./package-tree.js";

/** Finds one's way about a package tree: upwards, and from files and names. */
export class TreeIndex {
  /** Every node but the top, parents first. */
  readonly nodes: readonly PackageNode[];
  private readonly parents = new Map<PackageNode, PackageNode>();
  private readonly byFile = new Map<string, PackageNode>();
  private readonly byId = new Map<string, PackageNode>();
  private readonly ids = new Map<PackageNode, string>();

  constructor(readonly top: PackageNode) {
    this.nodes = descendantsOf(top);
    for (const node of [top, ...this.nodes]) for (const child of node.children) this.parents.set(child, node);
    for (const node of this.nodes) {
      const outermost = this.lineageOf(node)[1] as PackageNode;
      const name = outermost.kind === "folder" && outermost !== node ? outermost.name + node.name : node.name;
      const id = this.byId.has(name) ? node.file : name;
      this.ids.set(node, id);
      this.byId.set(id, node);
      this.byFile.set(node.file, node);
    }
  }

  parentOf(node: PackageNode): PackageNode | undefined {
    return this.parents.get(node);
  }

  /** The nodes from the top down to this one. */
  lineageOf(node: PackageNode): PackageNode[] {
    const lineage: PackageNode[] = [];
    for (let at: PackageNode | undefined = node; at; at = this.parents.get(at)) lineage.push(at);
    return lineage.reverse();
  }

  /** The child of `outer` that is or holds `node`. */
  memberHolding(outer: PackageNode, node: PackageNode): PackageNode | undefined {
    let at: PackageNode | undefined = node;
    while (at && this.parents.get(at) !== outer) at = this.parents.get(at);
    return at;
  }

  /** A name that no other node has: the dotted name, behind its folder where names start afresh, or else the file. */
  idOf(node: PackageNode): string {
    return this.ids.get(node) ?? "";
  }

  withFile(file: string | undefined): PackageNode | undefined {
    return file === undefined ? undefined : this.byFile.get(file);
  }

  withName(name: string): PackageNode | undefined {
    return this.byId.get(name) ?? this.nodes.find((node) => node.name === name);
  }
}
