import { isWithinName } from "../../../python/names.js";
import type { MovedModule, Renames } from "./renames.js";

export { isWithinName as isWithin, topName } from "../../../python/names.js";

export function modulesLeaving(renames: Renames, name: string): MovedModule[] {
  const renamed = (name !== "" && renames.name(name)?.renamed) || name;
  return renames.modules.filter(({ from, to }) => from.startsWith(`${name}.`) && !isWithinName(to, renamed));
}
