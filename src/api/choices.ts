// What the command line must know before it loads anything else.
export { RULE_SUMMARIES } from "../check/rule-names.js";
export { DEFERRALS, type Deferral } from "../graph/deferral.js";
