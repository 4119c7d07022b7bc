import { leafName } from "../python/names.js";
import type { Module } from "../resolve/module.js";
import { GitView } from "../scan/git/git-view.js";
import { baseName, joinPath, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import { optionalText } from "../scan/text-file.js";
import { namesIn } from "../scan/tree.js";

const GENERATED_NAME = /^_+version_*$|_pb2(?:_grpc)?$/;
const BUILD_INPUT = /^(?:c|cc|cpp|cxx|rs|f|f90|i|proto|ui|qrc|pyx?\.\w+)$/;

/** For each kind of build script, how it declares a module. The group is the module's name, or the end of its path. */
const DECLARATIONS: [file: RegExp, declaration: RegExp][] = [
  [/(?:setup|build)\w*\.py$/, /(?:[eE]xtension|set_source)\(\s*(?:(?:name|target)\s*=\s*)?u?["']([\w./]+)["']/g],
  [/^pyproject\.toml$/, /^(?:module-name|target)\s*=\s*["']([\w.]+)["']/gm],
  [/^pyproject\.toml$/, /\bname\s*=\s*["']([\w.]+)["']\s*,?\s*sources\s*=/g],
  [
    /^(?:pyproject\.toml|setup\.py)$/,
    /\b(?:write[_-]to|version[_-]file|versionfile_source)["']?\s*[=:]\s*["'](?:src\/)?([\w/]+)\.py/g,
  ],
  [/^meson\.build$/, /\bextension_module\(\s*'(\w+)'/g],
  [/^CMakeLists\.txt$/, /\b(?:(?:pybind11|nanobind)_add_module|python3?_add_library)\(\s*(\w+)/gi],
];

const BUILD_FIRST = "It looks generated or compiled: build the project first.";

/** Knows which missing modules are no fault, because a build or each developer makes them. */
export class BuildProducts {
  private declared: Set<string> | undefined;
  private git: GitView | undefined;

  constructor(private readonly project: Project) {}

  /** Whether a build script names the module. Some tools give only the last part of its name. */
  isDeclared(name: string): boolean {
    this.declared ??= new Set(declaredModules(this.project));
    return this.declared.has(name) || this.declared.has(leafName(name));
  }

  /** What to do about a module that only looks as if something makes it. */
  adviceOn(parent: Module | undefined, leaf: string): string | undefined {
    const { tree } = this.project;
    const folders = parent?.portions ?? [];
    const isInput = (name: string) => name.startsWith(`${leaf}.`) && BUILD_INPUT.test(name.slice(leaf.length + 1));
    if (GENERATED_NAME.test(leaf) || folders.some((folder) => namesIn(tree, folder).some(isInput))) return BUILD_FIRST;
    const ignored = folders.map((folder) => joinPath(folder, `${leaf}.py`)).find((file) => this.isIgnored(file));
    return ignored && `git ignores ${ignored}, so a build or each developer makes it: make yours.`;
  }

  /** Whether a missing file is ignored by git, or has a template beside it. */
  mayMake(file: string): boolean {
    const isTemplate = (name: string) => name.startsWith(baseName(file));
    return this.isIgnored(file) || namesIn(this.project.tree, parentPath(file)).some(isTemplate);
  }

  private isIgnored(file: string): boolean {
    this.git ??= new GitView(this.project.dir, this.project.tree);
    return this.git.ignores(file);
  }
}

function declaredModules(project: Project): string[] {
  const { sources, others } = scanProject(project);
  return [...sources, ...others].flatMap((file) => {
    const declarations = DECLARATIONS.filter(([kind]) => kind.test(baseName(file)));
    const text = declarations.length > 0 ? (optionalText(project.tree, file) ?? "") : "";
    return declarations.flatMap(([, pattern]) =>
      [...text.matchAll(pattern)].map(([, name = ""]) => name.replaceAll("/", ".")),
    );
  });
}
