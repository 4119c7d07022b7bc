import { Box, Text, useApp, useInput, useStdout } from "ink";
import { useEffect, useReducer } from "react";
import type { Catalogue } from "../graph/catalogue.js";
import type { Colours } from "../report/style.js";
import type { PackageNode } from "../scan/package-tree.js";
import { detailLines } from "./detail-lines.js";
import { helpLines, statusLine, titleLine } from "./frame-lines.js";
import { keysIn } from "./keys.js";
import { type Action, reduce } from "./reducer.js";
import { clamp, initialState, paneHeight, type Size, type State } from "./state.js";
import { cutEnd } from "./text.js";
import { matchLines, treeLines } from "./tree-lines.js";
import type { View } from "./view.js";

export interface BrowserProps {
  catalogue: Catalogue;
  colours: Colours;
  /** The node to select at first, and how many levels to unfold below it. */
  start?: PackageNode | undefined;
  depth?: number | undefined;
}

const SMALLEST: Size = { columns: 40, rows: 8 };

/** In milliseconds: the survey's turns, its rest after a key, and how often its progress is drawn. */
const SURVEY = { slice: 8, rest: 60, redraw: 400 };

/** Exits with the state's `ending`. */
export function Browser({ catalogue, colours, start, depth }: BrowserProps) {
  const { exit } = useApp();
  const { stdout } = useStdout();
  const [state, dispatch] = useReducer(
    (current: State, action: Action) => reduce(catalogue, current, action),
    undefined,
    () => initialState(catalogue, sizeOf(stdout), start, depth),
  );
  useSurvey(catalogue, state);
  useInput((input, key) => {
    for (const each of keysIn(input, key)) dispatch({ kind: "key", key: each });
  });
  useEffect(() => {
    const onResize = () => dispatch({ kind: "resize", size: sizeOf(stdout) });
    stdout.on("resize", onResize);
    return () => void stdout.off("resize", onResize);
  }, [stdout]);
  useEffect(() => {
    if (state.ending) exit(state.ending);
  }, [state.ending, exit]);

  const { columns, rows } = state.size;
  if (columns < SMALLEST.columns || rows < SMALLEST.rows) {
    return <Text>{cutEnd("Enlarge the window, or press q", columns)}</Text>;
  }
  const view: View = { catalogue, state, colours, width: columns, height: paneHeight(state.size) };
  return (
    <Box flexDirection="column" width={columns}>
      <Text wrap="truncate">{titleLine(view)}</Text>
      {state.showsHelp ? <Pane view={view} width={columns} draw={helpLines} /> : <Panes view={view} />}
      <Text wrap="truncate">{statusLine(view)}</Text>
    </Box>
  );
}

function Panes({ view }: { view: View }) {
  const { search, selected, focus } = view.state;
  const node = search?.matches[search.cursor] ?? selected;
  const leftWidth = clamp(Math.round(view.width * (search ? 0.5 : 0.4)), 20, search ? 64 : 48);
  const isLeftActive = search !== undefined || focus === "tree";
  const drawLeft = (inner: View) => (search ? matchLines(inner, search) : treeLines(inner));
  return (
    <Box>
      <Pane view={view} width={leftWidth} isDim={!isLeftActive} draw={drawLeft} />
      <Pane
        view={view}
        width={view.width - leftWidth}
        isDim={isLeftActive}
        draw={(inner) => detailLines(inner, node)}
      />
    </Box>
  );
}

function Pane({
  view,
  width,
  isDim,
  draw,
}: {
  view: View;
  width: number;
  isDim?: boolean;
  draw(view: View): string[];
}) {
  const borderDimColor = isDim === true && view.colours.level > 0;
  return (
    <Box borderStyle="round" borderDimColor={borderDimColor} width={width} height={view.height + 2} flexShrink={0}>
      <Text>{draw({ ...view, width: width - 2 }).join("\n")}</Text>
    </Box>
  );
}

function sizeOf({ columns, rows }: Partial<Size>): Size {
  return { columns: columns || 80, rows: rows || 24 };
}

/** Surveys the project between keys, and draws again as that goes on. */
function useSurvey(catalogue: Catalogue, state: State): void {
  const { exit } = useApp();
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const { strategy } = state;
    if (state.ending || catalogue.surveyOf(strategy).isDone) return;
    let pending: NodeJS.Immediate | undefined;
    let drawnAt = performance.now();
    const work = () => {
      try {
        catalogue.work(strategy, SURVEY.slice);
      } catch (error) {
        return exit(error as Error);
      }
      const { isDone } = catalogue.surveyOf(strategy);
      if (!isDone) pending = setImmediate(work);
      if (!isDone && performance.now() - drawnAt < SURVEY.redraw) return;
      drawnAt = performance.now();
      redraw();
    };
    const rest = setTimeout(work, SURVEY.rest);
    return () => {
      clearTimeout(rest);
      clearImmediate(pending);
    };
  }, [catalogue, state, exit]);
}
