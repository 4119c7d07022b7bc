/** Why a place is searched. `file` and `line` say what put it on the path. */
export interface Provenance {
  kind:
    | "interpreter"
    | "script-folder"
    | "root"
    | "standard-library"
    | "site-packages"
    | "pth-file"
    | "editable-install"
    | "path-edit"
    | "package"
    | "own-folder"
    | "above-package"
    | "conftest-folder";
  file?: string;
  line?: number;
}

export type Outcome =
  | "module"
  | "package"
  | "built-in"
  | "frozen"
  /** A folder with no `__init__`: it counts only if nothing later is a module or regular package. */
  | "namespace-portion"
  /** A `.pyi` with nothing behind it: it counts only if nothing else does. */
  | "stub-only"
  | "absent"
  | "no-such-folder"
  /** A folder with no `__init__`, which Python 2 passes over. */
  | "no-init"
  /** A compiled file built for another Python. */
  | "other-python";

export interface TraceStep {
  /** The dotted name sought. */
  name: string;
  /** A folder ending in `/`, or a label in angle brackets. */
  place: string;
  why: Provenance;
  outcome: Outcome;
  /** What was there. */
  file?: string;
}

/** Collects how one lookup went. Lookups without a trace are cached, and stop at the first match. */
export class Trace {
  readonly steps: TraceStep[] = [];
  /** What would have matched had the winner not been there. */
  readonly shadows = new Set<string>();
}
