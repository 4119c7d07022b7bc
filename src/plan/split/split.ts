import { badInput } from "../../errors.js";
import { isKeyword, joinNames, parentName } from "../../python/names.js";
import { outlineOf } from "../../python/outline/outline.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile, isTestFile, toModuleName } from "../../scan/module-files.js";
import type { PackageNode } from "../../scan/package-tree.js";
import { joinPath, parentPath } from "../../scan/paths.js";
import { namesIn } from "../../scan/tree.js";
import type { ModuleSplit } from "../plan.js";
import { isProgram } from "../programs.js";
import { isUnwiseName } from "../taken-names.js";
import { type Piece, piecesOf } from "./module-pieces.js";
import { namesFor, sectionOf } from "./part-names.js";
import { findParts, type Part } from "./parts.js";
import { tiesAmong } from "./piece-ties.js";

/** Proposes new modules for the definitions of one. `into` is their package. */
export function proposeSplit(resolver: Resolver, module: PackageNode, into: string | undefined): ModuleSplit {
  const { name, label, file } = module;
  if (!file.endsWith(".py")) throw badInput(`${name} has no Python source to split`);
  const facts = resolver.project.sources.get(file);
  const pieces = piecesOf(outlineOf(facts));
  const found = findParts(pieces, tiesAmong(pieces));
  const parts = found.length > 1 ? found : [];
  const piecesIn = (part: Part) => part.pieces.toSorted((a, b) => a - b).map((at) => pieces[at] as Piece);

  const claim = nameClaimer(resolver, module, into);
  const names = new Map<Part, string>();
  for (const part of parts.toSorted((a, b) => b.lines - a.lines)) {
    names.set(part, claim(part.isCommon ? ["common", "base"] : namesFor(piecesIn(part), pieces, label)));
  }
  return {
    module: name,
    lines: facts.source.lineOf(Math.max(0, facts.source.bytes.length - 1)),
    modules: parts.map((part) => ({
      name: names.get(part) as string,
      definitions: piecesIn(part).flatMap((piece) => piece.names),
      lines: part.lines,
      section: sectionOf(piecesIn(part), pieces) ?? null,
      imports: [...part.needs].map((needed) => names.get(needed) as string).sort(),
    })),
    staying: pieces.filter(({ isRooted }) => isRooted || parts.length === 0).flatMap((piece) => piece.names),
  };
}

/** Returns a function that takes the first free one of some names, and gives it in full. */
function nameClaimer(resolver: Resolver, { name, label, file }: PackageNode, into: string | undefined) {
  const { sources, tree } = resolver.project;
  const facts = sources.get(file);
  // A module becomes the package of its parts, unless it must remain a file to be run or collected.
  const staysAFile = into === undefined && !isInitFile(file) && (isProgram(facts) || isTestFile(file));
  const [parent, prefix] = staysAFile ? [parentName(name), `${label}_`] : [into ?? name, ""];
  const folders = [isInitFile(file) || staysAFile ? parentPath(file) : joinPath(parentPath(file), label)];
  const present = (into === undefined ? folders : (resolver.findModule(into)?.portions ?? [])).flatMap((folder) =>
    namesIn(tree, folder).map((entry) => toModuleName(entry.replace(/\..*/, "")).toLowerCase()),
  );
  // A submodule would replace a name that its package binds.
  const taken = new Set([...present, ...outlineOf(facts).scopes.module.variables.keys()]);
  const isFree = (leaf: string) => !taken.has(leaf) && !isKeyword(leaf) && !isUnwiseName(leaf);
  return (wanted: readonly string[]) => {
    const [best = "part"] = wanted;
    let leaf = [...wanted, `${best}_tools`].map((each) => prefix + each).find(isFree);
    for (let number = 2; leaf === undefined || !isFree(leaf); number++) leaf = `${prefix}${best}_${number}`;
    taken.add(leaf);
    return joinNames(parent, leaf);
  };
}
