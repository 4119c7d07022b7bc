import { joinNames, leafName, lineage } from "../../../python/names.js";
import { type ContractGraph, membersOf, type Node } from "../contract-graph.js";
import type { Breach, ContractType } from "../contract-type.js";
import { findUpwardChains, type Level } from "../layering.js";
import { InvalidContract } from "../option-table.js";

interface WrittenLevel {
  layers: { name: string; isOptional: boolean }[];
  isIndependent: boolean;
}

/** No layer imports one that is listed before it, by any chain. */
export const layers: ContractType = (options) => {
  const levels = options.list("layers").map(parseLevel);
  const containers = options.list("containers", []);
  const isExhaustive = options.flag("exhaustive", false);
  const names = levels.flatMap((level) => level.layers.map(({ name }) => name));
  const listed = new Set([...names, ...options.list("exhaustive_ignores", [])]);
  refuseOverlap(names);
  if (isExhaustive && containers.length === 0) {
    throw new InvalidContract("exhaustive needs containers", "Name the package of the layers there.", "exhaustive");
  }
  return (graph) => {
    const found = graph.selected(containers);
    const outside = found.find(({ name }) => !graph.isInternal(name))?.name;
    if (outside) throw new InvalidContract(`the container ${outside} is in no root package`, "Remove it.", outside);
    const breachesIn = (container: string, mayLack: boolean) =>
      findUpwardChains(
        graph,
        levels.map((level) => levelIn(graph, container, level, mayLack)),
      );
    // Where the containers match nothing, import-linter takes the layers for full names, and needs none of them.
    if (found.length === 0) return breachesIn("", containers.length > 0);
    return found.flatMap((container) => [
      ...breachesIn(container.name, false),
      ...(isExhaustive ? container.children.filter(({ name }) => !listed.has(leafName(name))).map(unlisted) : []),
    ]);
  };
};

function parseLevel(written: string): WrittenLevel {
  if (written.includes("|") && written.includes(":")) {
    throw new InvalidContract(`the layer "${written}" has both | and :`, "Use only one of them in a layer.", written);
  }
  const parts = written.split(/[|:]/).map((part) => part.trim());
  return {
    layers: parts.map((part) => ({ name: part.replace(/^\((.*)\)$/, "$1"), isOptional: /^\(.*\)$/.test(part) })),
    isIndependent: !written.includes(":"),
  };
}

function refuseOverlap(names: readonly string[]): void {
  const positions = new Map(names.map((name, index) => [name, index]));
  for (const [index, name] of names.entries()) {
    const outer = lineage(name).find((each) => (positions.get(each) ?? index) !== index);
    if (outer === undefined) continue;
    const message = outer === name ? `the layer ${name} is listed twice` : `the layer ${outer} holds the layer ${name}`;
    throw new InvalidContract(message, "List only one of them.", name);
  }
}

function levelIn(graph: ContractGraph, container: string, level: WrittenLevel, mayLack: boolean): Level {
  const found = level.layers.flatMap(({ name, isOptional }) => {
    const full = joinNames(container, name);
    return isOptional || mayLack ? (graph.find(full) ?? []) : graph.require(full, name);
  });
  return { layers: found, isIndependent: level.isIndependent };
}

function unlisted(node: Node): Breach {
  return {
    message: `${node.name} is not listed as a layer`,
    chain: [],
    file: [...membersOf(node)].find(({ file }) => file)?.file,
    about: [node.name],
    fix: `Add ${leafName(node.name)} to layers or to exhaustive_ignores.`,
  };
}
