import type { Guarantee } from "../proof/guarantee.js";

export const keepFrameworks: Guarantee = (_map, changes) => ({ changes, notes: [], proved: {} });
