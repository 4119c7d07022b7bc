import { isWithinName, leafName } from "../python/names.js";
import { modulesIn } from "../scan/module-files.js";
import { baseName, isOutside, isWithin, joinPath, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import type { StandardLibrary } from "../scan/standard-library.js";
import { kindOf } from "../scan/tree.js";
import { type Module, type Origin, sourceFileOf } from "./module.js";
import type { PathEditor } from "./path-editor.js";
import { type Offer, probeFolder } from "./probe.js";
import { folderEntry, type SearchEntry, SearchPath } from "./search-path.js";
import type { Trace } from "./trace.js";

const STANDARD_NAMES: SearchEntry = { kind: "standard-names", why: { kind: "standard-library" } };
const STANDARD_PLACE = "<standard library>";
const NO_FOLDERS: readonly string[] = [];

interface Match {
  offer: Offer;
  entry: SearchEntry;
}

/** Finds one name on one search path, as CPython's path finder does. Every strategy uses it. */
export class Finder {
  /** `sys.path` before any script or edit adds to it. */
  readonly defaultPath: SearchPath;
  private readonly standardPath: SearchPath;
  private readonly mappings: Extract<SearchEntry, { kind: "mapping" }>[];
  /** By file. Few have more than one name. */
  private readonly modules = new Map<string, Module[]>();
  private readonly packagePaths = new Map<Module, SearchPath | null>();

  constructor(
    private readonly project: Project,
    private readonly standard: StandardLibrary,
    private readonly editor: PathEditor,
    private readonly needsInit: boolean,
  ) {
    const { environment, roots } = project;
    const installed = environment && environment.version === standard.version ? environment : undefined;
    const standardEntries = (installed?.standardFolders ?? []).map((folder) => folderEntry(folder, STANDARD_NAMES.why));
    // Without the build's own list, a standard name that has no file is taken to be compiled in.
    if (!installed?.builtInNames) standardEntries.push(STANDARD_NAMES);
    const site = (environment?.sitePackages ?? []).flatMap((folder) =>
      editor.siteEntries(folder, { kind: "site-packages" }),
    );
    this.standardPath = new SearchPath(standardEntries);
    this.mappings = site.filter((entry) => entry.kind === "mapping");
    this.defaultPath = new SearchPath([
      ...this.mappings.filter(({ comesFirst }) => comesFirst),
      ...roots.map((root) => folderEntry(root, { kind: "root" })),
      ...standardEntries,
      // An editable install's finder is asked after the whole path.
      ...site.filter((entry) => entry.kind !== "mapping"),
      ...this.mappings.filter(({ comesFirst }) => !comesFirst),
    ]);
  }

  findTop(name: string, path: SearchPath, trace?: Trace): Module | undefined {
    const known = trace ? undefined : path.found.get(name);
    if (known !== undefined) return known ?? undefined;
    const precedence = this.standard.precedence(name);
    let module: Module | undefined;
    if (precedence) {
      module =
        (precedence === "frozen" && this.search(name, this.standardPath, undefined)) ||
        this.standardModule(name, undefined);
      trace?.steps.push({ name, place: `<${precedence} modules>`, why: { kind: "interpreter" }, outcome: precedence });
      const hidden = trace && this.search(name, path, undefined);
      if (hidden?.file && hidden.origin !== "stdlib") trace?.shadows.add(hidden.file);
    } else module = this.search(name, path, undefined, trace);
    path.found.set(name, module ?? null);
    return module;
  }

  findChild(parent: Module, leaf: string, trace?: Trace): Module | undefined {
    const path = this.packagePath(parent);
    const known = trace ? undefined : path?.found.get(leaf);
    if (known !== undefined) return known ?? undefined;
    let module = path && this.search(leaf, path, parent, trace);
    // `os.path` and a few more are put into `sys.modules` by their parent.
    if (!module && parent.origin === "stdlib" && this.standard.isAliased(`${parent.name}.${leaf}`)) {
      module = this.standardModule(`${parent.name}.${leaf}`, parent);
    }
    path?.found.set(leaf, module ?? null);
    return module;
  }

  /** The package that a folder is, whether or not its name leads there. */
  packageAt(folder: string, name: string, parent: Module | undefined): Module {
    const init = modulesIn(this.project.tree, folder).get("__init__")?.files[0];
    const base = parent ? parent.base : parentPath(folder);
    const file = init && joinPath(folder, init.name);
    return this.intern({
      name,
      kind: init ? "package" : "namespace",
      file,
      origin: this.originOf(folder),
      parent,
      portions: [folder],
      base,
    });
  }

  /** A module's `__path__`; undefined if it is no package. */
  packagePath(module: Module): SearchPath | undefined {
    let path = this.packagePaths.get(module);
    if (path === undefined) {
      path = this.buildPackagePath(module) ?? null;
      this.packagePaths.set(module, path);
    }
    return path ?? undefined;
  }

  private buildPackagePath(module: Module): SearchPath | undefined {
    if (module.kind === "package" && module.file === undefined) return new SearchPath([STANDARD_NAMES]);
    const { platform, tree } = this.project;
    const file = module.origin === "stdlib" ? undefined : sourceFileOf(module);
    const edits = file ? this.editor.packagePathEditsOf(file).filter(({ change }) => change.kind !== "addpack") : [];
    if (module.kind === "module" && edits.length === 0) return undefined;
    const folders = module.portions.flatMap((folder) => {
      const projected = platform && module.origin === "project" && kindOf(tree, `${folder}/${platform}`) === "folder";
      return projected ? [`${folder}/${platform}`, folder] : [folder];
    });
    const otherPortions = () =>
      ((module.parent ? this.packagePath(module.parent) : this.defaultPath)?.folders ?? [])
        .map((folder) => joinPath(folder, leafName(module.name)))
        .filter((folder) => !folders.includes(folder) && tree.list(folder));
    return this.editor.apply(
      new SearchPath([
        ...folders.map((folder) => folderEntry(folder, { kind: "package" })),
        ...this.mappings.filter(({ name }) => name.startsWith(`${module.name}.`)),
      ]),
      edits,
      otherPortions,
    );
  }

  private search(leaf: string, path: SearchPath, parent: Module | undefined, trace?: Trace): Module | undefined {
    const name = parent ? `${parent.name}.${leaf}` : leaf;
    let winner: Match | undefined;
    let stub: Match | undefined;
    const portions: Match[] = [];
    for (const entry of path.distinctEntries) {
      if (entry.kind === "mapping" && (!isWithinName(entry.name, name) || portions.length > 0)) continue;
      const offers = this.offersOf(entry, name, leaf);
      if (offers.length === 0 && !trace) continue;
      const strong = offers.filter(isStrong);
      if (strong[0] && !trace) return this.moduleOf(name, parent, { offer: strong[0], entry }, undefined);
      const isRepeat = entry.kind === "standard-names" && winner?.entry.why.kind === "standard-library";
      for (const hidden of isRepeat ? [] : strong.slice(winner ? 0 : 1)) trace?.shadows.add(hidden.file);
      if (winner) continue;

      const portion = offers.find(({ outcome }) => outcome === "namespace-portion");
      const offer = strong[0] ?? portion ?? offers[0];
      const absent = entry.kind === "folder" && !this.project.tree.list(entry.folder) ? "no-such-folder" : "absent";
      trace?.steps.push({
        name,
        place: placeOf(entry),
        why: entry.why,
        outcome: offer?.outcome ?? absent,
        ...(offer && { file: offer.file }),
      });
      if (strong[0]) winner = { offer: strong[0], entry };
      else if (portion) portions.push({ offer: portion, entry });
      else if (offer?.outcome === "stub-only") stub ??= { offer, entry };
    }
    const match = winner ?? portions[0] ?? stub;
    return match && this.moduleOf(name, parent, match, match === portions[0] ? portions : undefined);
  }

  private offersOf(entry: SearchEntry, name: string, leaf: string): readonly Offer[] {
    if (entry.kind === "folder") return probeFolder(this.project, entry.folder, leaf, this.needsInit);
    if (entry.kind === "mapping") {
      if (entry.name === name) return probeFolder(this.project, parentPath(entry.path), baseName(entry.path), false);
      // The hook makes up the packages around a dotted name. Its own file stands in for their folder.
      return [{ outcome: "namespace-portion", file: `${entry.why.file}/`, folder: entry.why.file ?? "" }];
    }
    if (!this.standard.has(name)) return [];
    return [{ outcome: this.standard.isPackage(name) ? "package" : "module", file: `${STANDARD_PLACE}/${name}` }];
  }

  private moduleOf(
    name: string,
    parent: Module | undefined,
    { offer, entry }: Match,
    portions: Match[] | undefined,
  ): Module {
    if (entry.kind === "standard-names") return this.standardModule(name, parent);
    const base = parent ? parent.base : entry.kind === "folder" ? entry.folder : parentPath(entry.path);
    const own = offer.folder === undefined ? NO_FOLDERS : [offer.folder];
    const folders = portions?.flatMap((match) => match.offer.folder ?? []) ?? own;
    const kind = portions ? "namespace" : offer.folder === undefined ? "module" : "package";
    const file = portions ? undefined : offer.file;
    return this.intern({ name, kind, file, origin: this.originOf(offer.file), parent, portions: folders, base });
  }

  private standardModule(name: string, parent: Module | undefined): Module {
    const kind = this.standard.isPackage(name) ? "package" : "module";
    return this.intern({ name, kind, file: undefined, origin: "stdlib", parent, portions: [], base: undefined });
  }

  intern(module: Module): Module {
    const place = module.file ?? `${module.name}\0${module.portions.join("\0")}`;
    const there = this.modules.get(place);
    const known = there?.find(({ name }) => name === module.name);
    if (!known) this.modules.set(place, there ? [...there, module] : [module]);
    return known ?? module;
  }

  originOf(path: string): Origin {
    const { environment, roots } = this.project;
    if (environment) {
      // The nearest wins: a root may lie inside site-packages, and site-packages inside the standard library.
      const nearest = (folders: readonly string[]) =>
        Math.max(-1, ...folders.map((f) => (isWithin(path, f) ? f.length : -1)));
      const [root, site, standard] = [roots, environment.sitePackages, environment.standardFolders].map(nearest) as [
        number,
        number,
        number,
      ];
      if (site > root) return "site-packages";
      if (standard > root) return "stdlib";
    }
    return !isOutside(path) || roots.some((root) => isWithin(path, root)) ? "project" : "site-packages";
  }
}

function isStrong({ outcome }: Offer): boolean {
  return outcome === "module" || outcome === "package";
}

function placeOf(entry: SearchEntry): string {
  if (entry.kind === "standard-names") return STANDARD_PLACE;
  return entry.kind === "mapping" ? entry.path : `${entry.folder || "."}/`;
}
