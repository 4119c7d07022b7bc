import type { MigrateOptions } from "../api/migrate.js";
import { badInput } from "../errors.js";
import type { CommonFlags } from "./common.js";
import { isTerminal } from "./output.js";

export interface MigrateFlags extends CommonFlags {
  move?: string[];
  into?: string;
  layout?: string;
  style?: MigrateOptions["style"];
  strings?: MigrateOptions["strings"];
  shims?: boolean;
  accept?: string[];
  reject?: string[];
  follow?: boolean;
  since?: string;
  preset?: string;
  interactive?: boolean;
  verbose?: boolean;
  diff?: boolean;
  write?: boolean;
  verify?: string;
  undo?: boolean;
  removeShims?: boolean;
}

const PLANNING_FLAGS = [
  "move",
  "into",
  "layout",
  "style",
  "strings",
  "shims",
  "accept",
  "reject",
  "follow",
  "since",
  "preset",
  "interactive",
] as const;

export function checkFlags(flags: MigrateFlags): void {
  const alone = flags.undo ? "--undo" : flags.removeShims ? "--remove-shims" : undefined;
  const others = [...PLANNING_FLAGS, ...(flags.undo ? (["removeShims", "diff", "verify"] as const) : [])];
  const extra = alone && others.find((name) => flags[name] !== undefined);
  if (extra) throw badInput(`${alone} cannot be combined with --${extra === "removeShims" ? "remove-shims" : extra}`);
  const source = (["since", "preset"] as const).find((name) => flags[name] !== undefined);
  if (source && !flags.follow) throw badInput(`--${source} names moves that have happened, so it needs --follow`);
  if (flags.diff && flags.json) throw badInput("--diff cannot be combined with --json");
  const silent = flags.interactive && (["json", "diff"] as const).find((name) => flags[name]);
  if (silent) throw badInput(`-i cannot be combined with --${silent}`);
  if (flags.interactive && !(isTerminal(0) && isTerminal(1)))
    throw badInput("-i needs a terminal", "Decide the places with --accept and --reject instead.");
  if (flags.verify !== undefined && !flags.write && !flags.interactive && !flags.removeShims)
    throw badInput("--verify runs after the write, so it needs --write");
  if (flags.verify?.trim() === "") throw badInput("--verify needs a command");
}
