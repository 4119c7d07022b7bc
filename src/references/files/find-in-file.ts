import { findInPatternFile } from "../patterns/in-lines.js";
import { findInTemplate } from "./code/python-templates.js";
import { findInDocument } from "./documents/document.js";
import { findInNotebook } from "./documents/notebook.js";
import { type FileKind, kindOf } from "./file-kinds.js";
import { type Findings, noFindings, type Standing } from "./findings.js";
import { findLoadedLines } from "./loaded-values.js";
import { findLoosely } from "./loose-text.js";
import { findInPackaging } from "./packaging/packaging.js";
import { Reading } from "./reading.js";
import { findForeignImports, findInData, findInDockerfile, findInMakefile, findInShellScript } from "./recipes.js";
import { findInConfiguration } from "./settings/find-in-settings.js";
import type { Surroundings } from "./surroundings.js";
import { isGenerated, isWorthReading } from "./unread-files.js";

/** For each kind of file: what its text is, and the pass that knows its format. */
const READERS: Record<FileKind, [setting: Standing["setting"], pass: (reading: Reading) => void]> = {
  toml: ["configuration", (reading) => findInConfiguration(reading, "toml")],
  ini: ["configuration", (reading) => findInConfiguration(reading, "ini")],
  yaml: ["configuration", (reading) => findInConfiguration(reading, "yaml")],
  json: ["configuration", (reading) => findInConfiguration(reading, "json")],
  markdown: ["prose", (reading) => findInDocument(reading, "markdown")],
  rest: ["prose", (reading) => findInDocument(reading, "rest")],
  notebook: ["configuration", findInNotebook],
  template: ["configuration", findInTemplate],
  shell: ["configuration", findInShellScript],
  dockerfile: ["configuration", findInDockerfile],
  make: ["configuration", findInMakefile],
  recipe: ["configuration", () => {}],
  manifest: ["configuration", () => {}],
  patterns: ["configuration", findInPatternFile],
  foreign: ["data", findForeignImports],
  data: ["data", findInData],
};

/** The references in a file that is not Python source. */
export function findInFile(path: string, text: string, project: Surroundings): Findings {
  if (!isWorthReading(path) || isGenerated(path, text, project.exists)) return noFindings();
  return findAsKind(path, text, { ...project, name: (dotted) => project.name(dotted, path) }, kindOf(path, text));
}

/** The references in a docstring or a comment. A path there counts from the project, not from the module's folder. */
export function findInProse(text: string, project: Surroundings): Findings {
  return findAsKind("docstring", text, project, "rest");
}

/** Enough for the selections of a file, which depend on no module. */
export function findSelecting(path: string, text: string, exists: Surroundings["exists"]): Findings {
  const [setting, pass] = READERS[kindOf(path, text)];
  const reading = new Reading(path, text, { exists, name: () => undefined, pathsNamed: () => [] }, setting);
  if (setting === "configuration" && !isGenerated(path, text, exists)) pass(reading);
  return reading.finish();
}

function findAsKind(path: string, text: string, project: Surroundings, kind: FileKind): Findings {
  const [setting, pass] = READERS[kind];
  const reading = new Reading(path, text, project, setting);
  findInPackaging(reading);
  pass(reading);
  if (kind === "rest" && path.endsWith(".txt")) findLoadedLines(reading);
  findLoosely(reading, kind === "foreign" || kind === "recipe");
  return reading.finish();
}
