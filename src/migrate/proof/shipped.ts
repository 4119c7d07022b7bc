import type { Guarantee } from "./guarantee.js";

export const keepShipped: Guarantee = (_map, changes) => ({ changes, notes: [], proved: {} });
