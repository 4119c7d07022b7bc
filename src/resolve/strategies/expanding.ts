import { ONLY_ROOTS, ROOTS, type Start, type Strategy, splitPrefix } from "./strategy.js";

/** The 1995 proposal: the importer's package, then each one around it, then the roots. `__.` skips to the roots. */
export const expanding: Strategy = {
  name: "expanding",
  needsInit: false,
  settledBy: "whole-name",
  read(written, { packageParts }) {
    const { count, name } = splitPrefix(written);
    if (count > 0) return { name, starts: count === 1 ? ONLY_ROOTS : [], binds: name };
    return { name, starts: [...packageParts.map((_, up): Start => ({ kind: "enclosing", up })), ROOTS], binds: name };
  },
};
