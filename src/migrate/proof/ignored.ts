import type { Guarantee } from "./guarantee.js";

export const keepIgnored: Guarantee = (_map, changes) => ({ changes, notes: [], proved: {} });
