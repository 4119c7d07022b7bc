import type { Resolver } from "../../resolve/resolver.js";
import type { Reference } from "../reference.js";

/** The places in a Python file that name a file or folder of the project. */
export function findPaths(_resolver: Resolver, _file: string): Reference[] {
  return [];
}
