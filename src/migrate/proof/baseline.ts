import type { Guarantee } from "./guarantee.js";

export const keepBaseline: Guarantee = (_map, changes) => ({ changes, notes: [], proved: {} });
