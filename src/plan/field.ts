import type { Links } from "./relations.js";

/** For each module, by position, the weights of its ties to others. */
export type Ties = Map<number, number>[];

/** The modules to group. Everything else knows them by their positions in `names`. */
export interface Field {
  names: readonly string[];
  ties: Ties;
  /** The ties that are strong enough to hold alone. */
  bonds: Ties;
  links: Links;
  /** Modules that are named alike, or that play one role. */
  families?: readonly number[][];
}
