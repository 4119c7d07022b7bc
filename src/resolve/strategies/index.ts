import type { StrategyName } from "../../scan/settings.js";
import { expanding } from "./expanding.js";
import { explicitRelative } from "./explicit-relative.js";
import { implicitRelative } from "./implicit-relative.js";
import { scopedPath } from "./scoped-path.js";
import type { Strategy } from "./strategy.js";

export const STRATEGIES: Record<StrategyName, Strategy> = {
  "explicit-relative": explicitRelative,
  expanding,
  "implicit-relative": implicitRelative,
  "scoped-path": scopedPath,
};
