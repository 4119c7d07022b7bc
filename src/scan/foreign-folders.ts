import { type FileTree, kindOf } from "./tree.js";

const NEVER_OWN = new Set(
  (
    ".git .hg .svn .bzr .pkgtree node_modules __pycache__ __pypackages__ site-packages dist-packages .tox .nox .eggs " +
    ".mypy_cache .ruff_cache .pytest_cache .hypothesis .ipynb_checkpoints"
  ).split(" "),
);

/** Whether a folder of this name is some tool's, wherever it lies. */
export function isNeverOwn(name: string): boolean {
  return NEVER_OWN.has(name) || name.endsWith(".egg-info") || name.endsWith(".dist-info");
}

export function isEnvironment(tree: FileTree, folder: string): boolean {
  const entries = tree.list(folder)?.entries;
  if (!entries) return false;
  if (entries.has("pyvenv.cfg") || entries.has("conda-meta")) return true;
  // Older virtualenvs have no marker file.
  if (entries.has("lib") && entries.has("bin")) return kindOf(tree, `${folder}/bin/activate_this.py`) === "file";
  return entries.has("Lib") && kindOf(tree, `${folder}/Scripts/activate_this.py`) === "file";
}
