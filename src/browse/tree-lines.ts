import { KIND_COLOURS, LOADING_MARKS, paintFor, paintMark } from "../report/tree.js";
import type { Row, Search } from "./state.js";
import { clean, cutEnd, cutStart, gap, widthOf } from "./text.js";
import { CURSOR, centredOn, type View } from "./view.js";

/** The cells that a label keeps, however deep it lies and whatever stands beside it. */
const LEAST_LABEL = 12;

/** The rows of the tree that are on the screen. */
export function treeLines(view: View): string[] {
  const { rows, scroll } = view.state;
  return rows.slice(scroll, scroll + view.height).map((row) => treeLine(view, row));
}

function treeLine({ catalogue, state, colours, width }: View, { node, depth }: Row): string {
  const survey = catalogue.surveyOf(state.strategy);
  const isSelected = node === state.selected;
  const isOpen = state.unfolded.has(node);
  const indent = " ".repeat(Math.max(0, Math.min(depth * 2, width - LEAST_LABEL - 6)));
  const fold = node.children.length === 0 ? " " : isOpen ? "▾" : "▸";
  const lead = `${isSelected ? CURSOR : " "}${indent}${fold} `;
  const loading = survey.meter?.loadingOf(node);
  const mark = loading ? `${LOADING_MARKS[loading]} ` : "";

  const changes = survey.changes.get(node);
  const cohesion = survey.meter?.cohesionOf(node);
  const room = width - widthOf(lead + mark) - 1;
  let tag = changes ? `±${changes}` : `${cohesion?.kind ?? ""}${cohesion?.loadsEverything ? "!" : ""}`;
  if (!changes && widthOf(clean(node.label)) + tag.length >= room) tag = "";
  const label = cutEnd(clean(node.label), room - (tag ? tag.length + 1 : 0));
  const space = gap(room, label, tag);

  if (isSelected && state.focus === "tree") return colours.inverse(`${lead}${mark}${label}${space}${tag} `);
  const paintTag = changes ? colours.bold.yellow : colours[KIND_COLOURS[cohesion?.kind ?? "both"]];
  const name = paintFor(node.kind, colours)(label);
  const paintedMark = loading ? `${paintMark(loading, colours)} ` : "";
  return `${lead}${paintedMark}${isSelected ? colours.underline(name) : name}${space}${paintTag(tag)}`;
}

/** What stands in place of the tree during a search. */
export function matchLines({ catalogue, colours, width, height }: View, { query, matches, cursor }: Search): string[] {
  if (matches.length === 0) return [colours.dim(cutEnd(query.trim() ? " No match" : " Type part of a name", width))];
  const first = centredOn(cursor, matches.length, height);
  return matches.slice(first, first + height).map((node, offset) => {
    const name = cutStart(clean(catalogue.index.idOf(node)), width - 3);
    if (first + offset === cursor) return colours.inverse(`${CURSOR} ${name}${gap(width - 2, name)}`);
    return `  ${paintFor(node.kind, colours)(name)}`;
  });
}
