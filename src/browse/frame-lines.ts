import { basename } from "node:path";
import { plural } from "../report/style.js";
import { KEY_HELP } from "./keys.js";
import { clean, cutEnd, cutStart, gap, widthOf } from "./text.js";
import type { View } from "./view.js";

/** The project on the left; on the right the strategy, and what it changes. */
export function titleLine({ catalogue, state, colours, width }: View): string {
  const { baseline, changes, ownChanges, isDone, progress } = catalogue.surveyOf(state.strategy);
  const { top } = catalogue.index;
  const count = changes.get(top) ?? 0;
  let detail = "";
  if (!isDone) detail = `: reading ${Math.floor((baseline?.isDone === false ? baseline.progress : progress) * 100)}%`;
  else if (count > 0) detail = `: ${plural(count, "change")} in ${plural(ownChanges.size, "module")}`;
  else if (baseline) detail = ": no import changes";
  const right = cutEnd(state.strategy + detail, width - 2);
  const project = `${clean(basename(catalogue.project.dir))} (${plural(top.moduleCount, "module")})`;
  const left = cutEnd(project, width - widthOf(right) - 4);
  return ` ${colours.bold(left)}${gap(width - 2, left, right)}${(baseline ? colours.yellow : colours.dim)(right)}`;
}

export function statusLine({ catalogue, state, colours, width }: View): string {
  if (state.search) {
    const { query, matches } = state.search;
    const count = query.trim() ? plural(matches.length, "match", "matches") : "";
    const typed = `/${cutStart(clean(query), width - count.length - 6)}`;
    return ` ${typed}${colours.inverse(" ")}${gap(width - 3, typed, count)}${colours.dim(count)}`;
  }
  if (state.notice) return ` ${colours.yellow(cutEnd(clean(state.notice), width - 1))}`;
  if (state.showsHelp) return ` ${colours.dim("Press any key to go on.")}`;
  const hints = [
    "? keys",
    "q quit",
    "/ search",
    ...(state.focus === "tree" ? ["Tab imports"] : ["Enter follow", "Tab tree"]),
    ...(state.history.length > 0 ? ["b back"] : []),
    "s strategy",
    ...(catalogue.surveyOf(state.strategy).ownChanges.size > 0 ? ["n next ±"] : []),
  ];
  while (hints.length > 1 && hints.join("  ").length >= width) hints.pop();
  return ` ${hints.map((hint) => hint.replace(/^(\S+)(.*)/, (_, key, rest) => colours.bold(key) + colours.dim(rest))).join("  ")}`;
}

const LEGEND: typeof KEY_HELP = [
  ["● ○", "eager (the package's __init__ loads it), deferred"],
  ["taxonomy", "a shelf: its members hardly import each other"],
  ["taxonomy!", "a shelf whose __init__ loads everything"],
  ["ecology", "a unit: most members are used by another"],
  ["both", "a core that __init__ loads, beside independent members"],
];

export function helpLines({ colours, width, height }: View): string[] {
  const draw = ([keys, meaning]: (typeof KEY_HELP)[number]) =>
    ` ${colours.bold(keys.padEnd(16))}${cutEnd(meaning, width - 17)}`;
  return [...KEY_HELP.map(draw), "", ...LEGEND.map(draw)].slice(0, height);
}
