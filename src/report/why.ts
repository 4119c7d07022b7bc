import type { Deferral } from "../graph/deferral.js";
import type { ChainLink } from "../graph/why.js";
import { type Colours, printable, widest } from "./style.js";

export const DEFERRALS: Record<Deferral, string> = {
  function: "in a function",
  "type-checking": "for type checkers",
  main: "when run as a script",
  lazy: "lazy",
};

export function renderChain(chain: readonly ChainLink[], colours: Colours): string {
  const names = [chain[0]?.importer ?? "", ...chain.map(({ imported }) => imported)];
  const places = chain.map(({ file, line }) => printable(`${file}:${line}`));
  const width = widest(places);
  const lines = chain.map(({ statement, deferred }, position) => {
    const note = deferred ? colours.yellow(`  (${DEFERRALS[deferred]})`) : "";
    return `  ${colours.dim((places[position] as string).padEnd(width))}  ${printable(statement)}${note}\n`;
  });
  return `${colours.bold(names.map(printable).join(" -> "))}\n${lines.join("")}`;
}
