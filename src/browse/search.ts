import type { PackageNode } from "../scan/package-tree.js";

/** The nodes that match, best first: by how well, then the nearer to the top, then in the tree's order. */
export function searchNodes(nodes: readonly PackageNode[], query: string): PackageNode[] {
  const wanted = query.trim().normalize("NFKC").toLowerCase();
  if (wanted === "") return [];
  const matches: { node: PackageNode; rank: number }[] = [];
  for (const node of nodes) {
    const rank = rankOf(node, wanted);
    if (rank !== undefined) matches.push({ node, rank });
  }
  return matches.sort((a, b) => a.rank - b.rank || a.node.name.length - b.node.name.length).map(({ node }) => node);
}

function rankOf(node: PackageNode, wanted: string): number | undefined {
  const name = node.name.toLowerCase();
  const label = name.slice(name.lastIndexOf(".") + 1);
  if (name === wanted) return 0;
  if (name.endsWith(`.${wanted}`)) return 1;
  if (label.startsWith(wanted)) return 2;
  if (label.includes(wanted)) return 3;
  if (name.includes(wanted)) return 4;
  if (node.file.toLowerCase().includes(wanted)) return 5;
  return holdsInOrder(name, wanted) ? 6 : undefined;
}

function holdsInOrder(text: string, characters: string): boolean {
  let from = 0;
  for (const character of characters) {
    if (character !== " ") from = text.indexOf(character, from) + 1;
    if (from === 0) return false;
  }
  return true;
}
