import { outlineOf } from "../../../python/outline/outline.js";
import type { Project } from "../../../scan/project.js";
import { kindOf } from "../../../scan/tree.js";
import type { Note } from "../../note.js";
import { definitionsByName, type Exodus } from "../exodus.js";
import type { Home } from "../new-homes.js";
import { findHelpers, takeHelpersAlong } from "./helpers.js";

/** A stub that leaves out what its module already had must say so, or those names vanish for a type checker. */
export const PARTIAL_STUB = "from typing import Any\n\ndef __getattr__(name: str) -> Any: ...\n";

export interface StubMoves {
  stubs: Exodus[];
  /** The new stubs of modules that have other code. */
  partial: Set<Home>;
  notes: Note[];
}

/** The same moves between the stubs of the modules, for the names that these have. */
export function amongStubs({ tree, sources }: Project, exoduses: readonly Exodus[]): StubMoves {
  const homes = new Map<Home, Home>();
  const partial = new Set<Home>();
  const notes: Note[] = [];
  const hasStub = ({ file }: Home) => kindOf(tree, `${file}i`) === "file";
  const stubOf = (home: Home): Home => {
    const stub = homes.get(home) ?? {
      module: home.module,
      file: `${home.file}i`,
      ...(!hasStub(home) && { missingInits: [] }),
    };
    homes.set(home, stub);
    return stub;
  };
  const stubs = exoduses.flatMap(({ from, departures }): Exodus[] => {
    const outline = hasStub(from) ? outlineOf(sources.get(`${from.file}i`)) : undefined;
    const exodus: Exodus = { from: stubOf(from), departures: new Map() };
    for (const [name, { to, newName }] of departures) {
      const isDeclared = outline !== undefined && definitionsByName(outline).has(name);
      if (isDeclared) exodus.departures.set(name, { to: stubOf(to), newName });
      if (
        isDeclared &&
        !hasStub(to) &&
        !to.missingInits &&
        sources.get(to.file).outline.length > 0 &&
        !partial.has(stubOf(to))
      ) {
        partial.add(stubOf(to));
        const message = `${to.file}i is new, and declares only what arrives, so the other names of ${to.module} are Any`;
        notes.push({
          kind: "convention",
          file: to.file,
          line: 1,
          message,
          advice: "declare them in the stub, and delete its __getattr__",
        });
      } else if (!outline && hasStub(to) && !newName.startsWith("_")) {
        const message = `this stub does not declare ${newName}, which arrives from a module that has no stub`;
        notes.push({
          kind: "convention",
          file: `${to.file}i`,
          line: 1,
          message,
          advice: "declare it, or type checkers will not find it",
        });
      }
    }
    if (!outline || exodus.departures.size === 0) return [];
    const isStubOnly = (name: string) => !sources.get(from.file).topLevel.bindings.has(name);
    const isFree = (name: string, { file, missingInits }: Home) =>
      missingInits !== undefined || !sources.get(file).topLevel.bindings.has(name);
    takeHelpersAlong(
      outline,
      exodus,
      findHelpers(outline, exodus).helpers,
      (name, to) => isStubOnly(name) && isFree(name, to),
    );
    return [exodus];
  });
  return { stubs, partial, notes };
}
