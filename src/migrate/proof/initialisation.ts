import type { Guarantee } from "./guarantee.js";

export const keepInitialisation: Guarantee = (_map, changes) => ({ changes, notes: [], proved: {} });
