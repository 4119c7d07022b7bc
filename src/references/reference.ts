export const REFERENCE_KINDS = ["import", "use", "name", "path", "pattern"] as const;
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

/** `certain`: it stands in a known position, or its value flows to one. `likely`: it only spells something that exists. */
export type Evidence = "certain" | "likely";

/** A place that names a module, a definition or a file. It is found with no move in mind. */
export interface Reference {
  file: string;
  line: number;
  /** The text that spells the target. Offsets count bytes in a Python `Source`, and UTF-16 units in any other text. */
  start: number;
  end: number;
  kind: ReferenceKind;
  evidence: Evidence;
  /** The module that it reaches, by its absolute name. For a path that is no module's, undefined. */
  module: string | undefined;
  /** The names that follow the module: `["Job", "run"]` in `patch("util.Job.run")`. They may not exist. */
  attributes: string[];
  /** The file or folder that a path reaches. */
  path?: string;
  /** What takes a name: `patch`, `import`, `logger`, a setting's role, and so on. */
  role?: string;
}
