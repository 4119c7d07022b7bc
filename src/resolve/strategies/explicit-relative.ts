import { joinNames } from "../../python/names.js";
import { ONLY_ROOTS, type Strategy, splitPrefix } from "./strategy.js";

/** Python 3: the roots only. `__.` is the importer's package, and each further `__.` the one around that. */
export const explicitRelative: Strategy = {
  name: "explicit-relative",
  needsInit: false,
  settledBy: "first-component",
  read(written, { packageParts }) {
    const { count, name } = splitPrefix(written);
    if (count === 0) return { name, starts: ONLY_ROOTS, binds: name };
    const up = count - 1;
    if (up >= packageParts.length) return { name, starts: up === packageParts.length ? ONLY_ROOTS : [], binds: name };
    const binds = joinNames(packageParts.slice(0, packageParts.length - up).join("."), name);
    return { name, starts: [{ kind: "enclosing", up }], binds };
  },
};
