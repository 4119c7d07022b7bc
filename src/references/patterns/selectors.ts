import { isPkgtreeError } from "../../errors.js";
import { MarkedText } from "../../formats/marked-text.js";
import { decodeText } from "../../python/encoding.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isWithin } from "../../scan/paths.js";
import { scanProject } from "../../scan/scan.js";
import { kindOf } from "../../scan/tree.js";
import { maySelect } from "../files/file-kinds.js";
import { findSelecting } from "../files/find-in-file.js";
import type { Reference } from "../reference.js";
import { type Candidate, isConcerned, rulesOf, type Selection, seenFrom } from "./selection.js";
import { Sieve } from "./sieve.js";

/** A pattern that takes this file takes any, and says nothing of a module. */
const ANY_FILE: Candidate = { path: "zq/zq.py", module: "zq.zq" };

/** The patterns in settings and commands that select a module of the project, or a member of a package. */
export function findSelectors({ project, naming }: Resolver, module: Module): Reference[] {
  const { tree } = project;
  const { sources, others } = scanProject(project);
  const files = sources
    .filter((path) => path === module.file || module.portions.some((folder) => isWithin(path, folder)))
    .map((path) => ({ path, module: naming.ofFile(path).name }));
  const paths = files.map(({ path }) => path);
  const sieve = new Sieve(paths, paths.join("/").split("/"));
  const exists = (path: string) => path === "." || kindOf(tree, path) !== undefined;
  const selecting = (selection: Selection) => {
    const seen = files
      .filter((file) => isConcerned(selection, file.path, tree))
      .map((file) => seenFrom(selection.base, file));
    const rules = rulesOf(selection);
    return selection.patterns.filter(
      (_, at) => !rules[at]?.matches(ANY_FILE) && seen.some((file) => rules[at]?.matches(file)),
    );
  };
  return (files.length > 0 ? others.filter(maySelect) : []).flatMap((file) => {
    try {
      const marked = new MarkedText(file, decodeText(tree.read(file)).text);
      const selections = sieve.passes(file, marked.text) ? findSelecting(file, marked.text, exists).selections : [];
      return selections.flatMap(selecting).map(({ start, end }): Reference => {
        const place = { file, line: marked.lineNumberAt(start), start, end };
        return {
          ...place,
          kind: "pattern",
          evidence: "certain",
          module: module.name,
          attributes: [],
          role: "selector",
        };
      });
    } catch (error) {
      if (isPkgtreeError(error)) return [];
      throw error;
    }
  });
}
