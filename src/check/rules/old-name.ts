import { findOldNameUses } from "../old-names.js";
import type { Rule } from "../rule.js";

/** Uses of names that only a shim keeps alive. */
export const oldName: Rule = (context) =>
  findOldNameUses(context).map(({ file, line, oldName, newName }) => ({
    severity: "warning",
    file,
    line,
    message: `${oldName} has moved to ${newName}, and only its shim remains`,
    fix: `Use ${newName}. When no use is left: pkgtree migrate --remove-shims`,
    about: [oldName],
  }));
