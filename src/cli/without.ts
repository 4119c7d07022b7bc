import { Option } from "commander";
import { DEFERRALS, type Deferral } from "../api/choices.js";
import { parseChoice } from "./common.js";

export interface WithoutFlag {
  without?: Deferral[];
}

export function withoutOption(): Option {
  return new Option("--without <kinds>", `leave out imports that are deferred: ${DEFERRALS.join(", ")}`).argParser(
    (list, earlier: Deferral[] = []) => [
      ...earlier,
      ...list.split(",").map((kind) => parseChoice("--without", kind.trim(), DEFERRALS)),
    ],
  );
}
