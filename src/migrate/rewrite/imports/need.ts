import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Scope, Use } from "../../../python/scopes/scopes.js";
import type { Reach } from "./reach.js";
import type { Site } from "./spelling.js";

export interface Spelled {
  use: Use;
  /** How many of its components name the module. */
  depth: number;
}

/** A module that must be importable under some name in one scope, the imports that will provide it, and its uses. */
export interface Need {
  scope: Scope;
  reach: Reach;
  site: Site;
  providers: Map<ImportedName | ImportStatement, Site>;
  uses: Spelled[];
  /** Set when it keeps a variable's old name. */
  local?: string;
  /** Another module loads it, as before, so importing its top package is enough. */
  isLoadedElsewhere?: boolean;
}
