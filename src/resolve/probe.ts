import { type ModuleFile, modulesIn } from "../scan/module-files.js";
import { joinPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import type { Outcome } from "./trace.js";

/** One thing that a folder offers under a name. */
export interface Offer {
  outcome: Outcome;
  /** A file, or a folder ending in `/`. */
  file: string;
  /** The folder, when it is a package or a portion of one. */
  folder?: string;
}

const NO_OFFERS: readonly Offer[] = [];

/** What one folder offers under one name, in CPython's order: a package, a module, then a bare folder. */
export function probeFolder(project: Project, folder: string, name: string, needsInit: boolean): readonly Offer[] {
  const candidates = modulesIn(project.tree, folder).get(name);
  if (!candidates) return needsInit ? oldStyleExtension(project, folder, name) : NO_OFFERS;
  const offers = candidates.files.map((file): Offer => {
    return { outcome: outcomeOf(project, file, "module"), file: joinPath(folder, file.name) };
  });
  if (candidates.folder === undefined) return offers;

  const inner = joinPath(folder, candidates.folder);
  const inits = modulesIn(project.tree, inner).get("__init__")?.files ?? [];
  const init = inits.find((file) => outcomeOf(project, file, "package") !== "other-python");
  if (!init)
    return [...offers, { outcome: needsInit ? "no-init" : "namespace-portion", file: `${inner}/`, folder: inner }];
  return [{ outcome: outcomeOf(project, init, "package"), file: `${inner}/${init.name}`, folder: inner }, ...offers];
}

/** Python 2 also finds `spam` in `spammodule.so`. */
function oldStyleExtension({ tree }: Project, folder: string, name: string): readonly Offer[] {
  const file = `${name}module.so`;
  return tree.list(folder)?.entries.get(file) === "file"
    ? [{ outcome: "module", file: joinPath(folder, file) }]
    : NO_OFFERS;
}

function outcomeOf({ environment }: Project, file: ModuleFile, usual: Outcome): Outcome {
  if (file.form === "stub") return "stub-only";
  if (file.form === "bytecode" && file.name.endsWith(".pyo") && (environment?.version ?? 0) >= 300)
    return "other-python";
  if (file.form !== "extension" || !environment) return usual;
  const tag = /\.(?:cpython-|cp)(\d)(\d+)/.exec(file.name);
  const fitsVersion = !tag || !environment.version || environment.version === Number(tag[1]) * 100 + Number(tag[2]);
  return fitsVersion && environment.isWindows === file.name.endsWith(".pyd") ? usual : "other-python";
}
