// Each is loaded on its first use. The bundle drops the two lines below, and so holds them, compiled and not yet run.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

export const yaml = (): typeof import("yaml") => require("yaml");
export const jsonc = (): typeof import("jsonc-parser") => require("jsonc-parser");
export const picomatch = (): typeof import("picomatch") => require("picomatch");
