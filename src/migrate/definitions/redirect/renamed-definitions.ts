import type { Edit } from "../../../formats/edit.js";

import { PythonFile } from "../../../python/python-file.js";
import { Source } from "../../../python/source.js";
import type { StringFinder } from "../../../references/names/string-finder.js";
import type { StringMode } from "../../../scan/settings.js";
import { kindOf } from "../../../scan/tree.js";
import { isTaskName } from "../../frameworks/kept-names.js";
import type { Decisions } from "../../rewrite/decisions.js";
import type { Renames } from "../../rewrite/files/renames.js";
import { keyOf } from "../addresses.js";
import type { Fates } from "./fates.js";
import { redirectFile } from "./redirect-file.js";

/** What decides about strings, settings and documents. */
export interface Texts {
  finder: StringFinder;
  strings: StringMode;
  decisions: Pick<Decisions, "verdictOn" | "isRejected">;
}

/** The moves of definitions as the rewriters of documents and settings see a migration. */
export function renamesOfDefinitions(fates: Fates, { finder, strings, decisions }: Texts): Renames {
  const { names } = fates;
  return {
    modules: [],
    createdPackages: [],
    keepsOldNames: false,
    rewritesLikelyNames: strings === "all",
    name(dotted) {
      const named = names.addressOf(dotted);
      const fate = named && fates.of(named.address);
      if (!named || !fate || keyOf(fate) === keyOf(named.address)) return undefined;
      const renamed = [fate.module, fate.name, ...named.rest].join(".");
      return { renamed, module: named.address.module, renamedModule: fate.module, rest: "member" };
    },
    belongsToFramework: (name, isOpen, file) => isTaskName({ before: names.resolver }, name, isOpen, file),
    path: () => undefined,
    exists: (path) => kindOf(names.resolver.project.tree, path) !== undefined,
    code: (code, file) => ({ edits: redirectEmbedded(fates, code, file), notes: [] }),
    choiceAt(file, line) {
      if (decisions.isRejected(file, line)) return "--reject";
      return strings !== "all" && decisions.verdictOn(file, line, "likely") === "rewrite" ? "--accept" : undefined;
    },
    isLoaded: finder.settings.isLoaded,
  };
}

/** Offsets count UTF-16 units in the code. */
function redirectEmbedded(fates: Fates, code: string, file: string): Edit[] {
  if (!fates.mentions.test(code) && !code.includes("import *")) return [];
  const source = Source.fromText(code);
  const { edits } = redirectFile(fates, new PythonFile(file, { read: () => source }), true);
  const index = (offset: number) => source.slice(0, offset).length;
  return edits.map(({ start, end, text }) => ({ start: index(start), end: index(end), text }));
}
