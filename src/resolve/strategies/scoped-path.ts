import { ROOTS, type Start, type Strategy } from "./strategy.js";

/** The 1995 counter-proposal: the packages that the module or its importers added with `addpack`, then the roots. */
export const scopedPath: Strategy = {
  name: "scoped-path",
  needsInit: false,
  settledBy: "first-component",
  read(name, site) {
    const added = site.addedPackages().map((packageName): Start => ({ kind: "package", name: packageName }));
    return { name, starts: [...added, ROOTS], binds: name };
  },
};
