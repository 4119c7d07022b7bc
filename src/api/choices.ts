// What the command line must know before it loads anything else.
export { DEFERRALS, type Deferral } from "../graph/deferral.js";
