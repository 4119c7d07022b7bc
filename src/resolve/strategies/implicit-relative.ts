import { ONLY_ROOTS, ROOTS, type Strategy } from "./strategy.js";

/** CPython 2.7: the importer's own package, then the roots, unless `absolute_import` is on. */
export const implicitRelative: Strategy = {
  name: "implicit-relative",
  needsInit: true,
  settledBy: "first-component",
  read(name, site) {
    const isAbsolute = site.packageParts.length === 0 || site.usesAbsoluteImport();
    return { name, starts: isAbsolute ? ONLY_ROOTS : [{ kind: "enclosing", up: 0 }, ROOTS], binds: name };
  },
};
