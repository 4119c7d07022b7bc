import type { FileTree, Listing } from "./tree.js";

/** The forms that a module takes on disk, in CPython's order of preference. CPython never loads the last two. */
const FORMS = ["extension", "source", "bytecode", "cython", "stub"] as const;
export type ModuleForm = (typeof FORMS)[number];

export interface ModuleFile {
  name: string;
  form: ModuleForm;
}

/** Everything in one folder that answers to one module name. */
export interface Candidates {
  folder: string | undefined;
  /** Best first. */
  files: ModuleFile[];
}

const FORM_OF_SUFFIX = new Map<string, ModuleForm>([
  ["py", "source"],
  ["pyi", "stub"],
  ["pxd", "stub"],
  ["pyx", "cython"],
  ["pyc", "bytecode"],
  ["pyo", "bytecode"],
  ["so", "extension"],
  ["pyd", "extension"],
]);

/** A file system may store an accent apart from its letter; Python's identifiers never do. */
export function toModuleName(stem: string): string {
  return /[^ -~]/.test(stem) ? stem.normalize("NFC") : stem;
}

export function moduleFileOf(name: string): { stem: string; form: ModuleForm } | undefined {
  const dot = name.indexOf(".");
  if (dot <= 0) return undefined;
  const suffix = name.slice(dot + 1);
  const form = FORM_OF_SUFFIX.get(suffix) ?? (/^[\w-]+\.(?:so|pyd)$/.test(suffix) ? "extension" : undefined);
  return form && { stem: toModuleName(name.slice(0, dot)), form };
}

/** Whether a file holds Python, stub or Cython source. */
export function isSourcePath(path: string): boolean {
  return path.endsWith(".py") || /\.(?:pyi|pyx|pxd|pxi|pyw)$/.test(path);
}

export function isInitFile(path: string): boolean {
  return path.startsWith("__init__.", path.lastIndexOf("/") + 1);
}

export function isTestFile(path: string): boolean {
  return /(?:^|\/)(?:test_[^/]*|[^/]*_tests?|tests?|conftest)\.py$/.test(path);
}

const indexes = new WeakMap<Listing, Map<string, Candidates>>();
const NOTHING: ReadonlyMap<string, Candidates> = new Map();

/** The module names that a folder could supply. */
export function modulesIn(tree: FileTree, folder: string): ReadonlyMap<string, Candidates> {
  const listing = tree.list(folder);
  if (!listing) return NOTHING;
  let index = indexes.get(listing);
  if (!index) {
    index = indexListing(listing);
    indexes.set(listing, index);
  }
  return index;
}

function indexListing(listing: Listing): Map<string, Candidates> {
  const index = new Map<string, Candidates>();
  listing.entries.forEach((kind, name) => {
    const file = kind === "file" ? moduleFileOf(name) : undefined;
    if (!file && (kind !== "folder" || name.includes(".") || name === "__pycache__")) return;
    const stem = file?.stem ?? toModuleName(name);
    const candidates = index.get(stem);
    const files = file ? [{ name, form: file.form }] : [];
    if (!candidates) index.set(stem, { folder: file ? undefined : name, files });
    else if (file) candidates.files = candidates.files.concat(files).sort(byPreference);
    else candidates.folder = name;
  });
  return index;
}

function byPreference(a: ModuleFile, b: ModuleFile): number {
  // Among extensions a tagged name comes before a bare `.so`; among stubs `.pyi` before `.pxd`.
  return FORMS.indexOf(a.form) - FORMS.indexOf(b.form) || b.name.length - a.name.length || (a.name < b.name ? 1 : -1);
}

/** Whether a folder is a regular package. */
export function hasInit(tree: FileTree, folder: string): boolean {
  if (tree.list(folder)?.entries.get("__init__.py") === "file") return true;
  return (modulesIn(tree, folder).get("__init__")?.files.length ?? 0) > 0;
}
