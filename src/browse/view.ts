import type { Catalogue } from "../graph/catalogue.js";
import type { Colours } from "../report/style.js";
import { clamp, type State } from "./state.js";

/** What a part of the screen is drawn from. */
export interface View {
  catalogue: Catalogue;
  state: State;
  colours: Colours;
  /** The room that it has, in cells. */
  width: number;
  height: number;
}

/** Marks the cursor's line even where there is no colour. */
export const CURSOR = ">";

/** The first line to show, so that a line is in the middle where it can be. */
export function centredOn(line: number, lineCount: number, height: number): number {
  return clamp(line - (height >> 1), 0, lineCount - height);
}
