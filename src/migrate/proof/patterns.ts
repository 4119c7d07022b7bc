import type { Guarantee } from "./guarantee.js";

export const keepPatterns: Guarantee = (_map, changes) => ({ changes, notes: [], proved: {} });
