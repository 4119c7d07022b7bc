/** A proposed layout for the modules directly inside one package. All names are full dotted names. */
export interface LayoutPlan {
  /** The package that is split; empty for the top of the project. */
  package: string;
  /** How many modules lie directly in it. */
  moduleCount: number;
  /** The parent that was asked for. If any module goes directly into it, it is the first of `packages`. */
  into: string | null;
  /** The file of a module that has the parent's name, and becomes its `__init__.py`. */
  parentFile: string | null;
  /** For a flat project with no parent asked for, a name that would do. */
  suggestedParent: string | null;
  /** By name, so each comes before those inside it. */
  packages: PlannedPackage[];
  /** The modules that keep their names. */
  staying: { module: string; reason: StayReason }[];
  cycles: PackageCycle[];
}

export interface PlannedPackage {
  name: string;
  /** The present names of the modules that go directly into it. */
  modules: string[];
  /** Why its modules, with those of the packages inside it, belong together. */
  evidence: Evidence;
}

export interface Evidence {
  moduleCount: number;
  /** Words that are common here and rare elsewhere, most telling first. */
  subjects: string[];
  /** A word in the names of several members. */
  sharedName: { word: string; count: number } | null;
  /** The pairs of members of which one imports the other. */
  importsWithin: number;
  /** The member that most others import. */
  centre: { module: string; count: number } | null;
  /** A module elsewhere that many members import, and few others do. */
  sharedImport: { module: string; count: number } | null;
}

export type StayReason =
  | "widely-used"
  | "unrelated"
  | "test"
  | "tool-file"
  | "script"
  | "special-name"
  | "not-importable"
  | "overridden"
  | "no-source"
  | "link"
  | "listed"
  | "name-taken"
  | "other-folder";

/** New packages that import each other while loading, directly or through modules outside them. */
export interface PackageCycle {
  packages: string[];
  /** The imports of one ring through two of them, by the modules' present names. */
  ring: { importer: string; imported: string }[];
}

/** A proposed split of one module. */
export interface ModuleSplit {
  module: string;
  lines: number;
  /** In the order of the source; empty if it has no seam. */
  modules: PlannedModule[];
  /** The definitions that stay. */
  staying: string[];
}

export interface PlannedModule {
  name: string;
  definitions: string[];
  lines: number;
  /** The heading in a comment under which most of it stands. */
  section: string | null;
  /** The other new modules that it needs at run time. */
  imports: string[];
}
