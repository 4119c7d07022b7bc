import { isSourcePath } from "../scan/module-files.js";

export type Origin = "project" | "stdlib" | "site-packages";

/** A module as an import finds it. Within one resolver, equal modules are the same object. */
export interface Module {
  readonly name: string;
  readonly kind: "module" | "package" | "namespace";
  /** Undefined for a namespace package, and for a standard module that is built in or known only by name. */
  readonly file: string | undefined;
  readonly origin: Origin;
  readonly parent: Module | undefined;
  /** A package's folders before any `__path__` edit. */
  readonly portions: readonly string[];
  /** The folder on the path in which its top package was found. */
  readonly base: string | undefined;
}

/** Why an import finds nothing. `name` is the dotted name up to the component that is missing. */
export type Miss =
  | { reason: "absent" | "not-a-package"; name: string; parent: Module | undefined }
  | { reason: "no-parent-package" | "beyond-top" };

export type Lookup =
  | {
      status: "found";
      module: Module;
      /** It was found only in a folder that is likely, not certain, to be on the path. */
      lastResort: boolean;
    }
  | { status: "not-found"; miss: Miss };

/** The module's file if it can be read as source. */
export function sourceFileOf(module: Module): string | undefined {
  return module.file !== undefined && isSourcePath(module.file) ? module.file : undefined;
}

/** The file, or for a namespace package its first folder with a closing `/`. */
export function locationOf(module: Module): string | undefined {
  return module.kind === "namespace" ? `${module.portions[0]}/` : module.file;
}

/** The module's packages and itself, outermost first. */
export function ancestryOf(module: Module): Module[] {
  const modules: Module[] = [];
  for (let at: Module | undefined = module; at; at = at.parent) modules.push(at);
  return modules.reverse();
}
