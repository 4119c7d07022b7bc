import { topName } from "../../python/names.js";
import { baseName, parentPath } from "../paths.js";
import type { Project } from "../project.js";
import { scanProject } from "../scan.js";
import { flit } from "./backends/flit.js";
import { hatch } from "./backends/hatch.js";
import { pbr, pbrFolders } from "./backends/pbr.js";
import { pdm } from "./backends/pdm.js";
import { poetry } from "./backends/poetry.js";
import { setuptools } from "./backends/setuptools.js";
import { uv } from "./backends/uv.js";
import type { BackendName, Build, Place } from "./build.js";
import type { Backend, BuildFolder } from "./build-folder.js";

const BACKENDS: Record<BackendName, Backend> = { setuptools, hatch, poetry, flit, pdm, uv, pbr };

/** By the top-level name in `build-backend`. Some only wrap another. */
const BACKEND_NAMES = new Map<string, BackendName>([
  ["setuptools", "setuptools"],
  ["hatchling", "hatch"],
  ["poetry", "poetry"],
  ["poetry_dynamic_versioning", "poetry"],
  ["flit", "flit"],
  ["flit_core", "flit"],
  ["flit_scm", "flit"],
  ["pdm", "pdm"],
  ["uv_build", "uv"],
  ["pbr", "pbr"],
]);

function backendCalled(written: string): BackendName | undefined {
  return BACKEND_NAMES.get(topName(written.replace(":", ".")));
}

/** The folders that a wheel may be built in: the project's own, and each member of a workspace. */
export function buildFolders(project: Project): string[] {
  const { sources, others } = scanProject(project);
  const files = [
    ...sources.filter((file) => file.endsWith("setup.py") && baseName(file) === "setup.py"),
    ...others.filter((file) => /(?:^|\/)(?:pyproject\.toml|setup\.cfg)$/.test(file)),
  ];
  return [...new Set(files.map(parentPath))].sort();
}

/** A backend whose rules are not known here, or pbr where it leaves the search for packages to setuptools. */
export function unmodelledBackend(folder: BuildFolder): { name: string; place: Place } | undefined {
  if (declaredBackend(folder) === "pbr" && pbrFolders(folder).length === 0)
    return { name: "pbr", place: folder.name.place };
  const { values, place } = folder.pyproject.option("build-system.build-backend");
  const [name = "setuptools"] = values;
  return backendCalled(name) ? undefined : { name, place };
}

/** pbr takes over from inside setuptools. An unknown backend beside settings for setuptools most likely wraps that. */
function declaredBackend(folder: BuildFolder): BackendName | undefined {
  const { pyproject } = folder;
  if (folder.file("setup.py").has("pbr")) return "pbr";
  const [declared] = pyproject.option("build-system.build-backend").values;
  if (declared === undefined) return pyproject.has("tool.poetry.name") ? "poetry" : "setuptools";
  return backendCalled(declared) ?? (pyproject.has("tool.setuptools") ? "setuptools" : undefined);
}

/** Undefined where nothing is built, or by a backend that is not modelled. */
export function readBuild(folder: BuildFolder): Build | undefined {
  const backend = isBuilt(folder) ? declaredBackend(folder) : undefined;
  return backend && BACKENDS[backend](folder);
}

export function isBuilt(folder: BuildFolder): boolean {
  const { pyproject } = folder;
  const isOff = (keys: string) => pyproject.option(keys).values[0] === "false";
  if (["tool.poetry.package-mode", "tool.uv.package", "tool.pdm.distribution"].some(isOff)) return false;
  const script = folder.file("setup.py");
  return (
    ["build-system", "project", "tool.poetry", "tool.setuptools", "tool.flit"].some((table) => pyproject.has(table)) ||
    ["options", "metadata.name"].some((section) => folder.file("setup.cfg").has(section)) ||
    (script.option("").setting !== undefined && (!folder.isPackage("") || /setuptools|distutils/.test(script.text)))
  );
}
