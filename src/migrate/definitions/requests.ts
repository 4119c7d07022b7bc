import { badInput } from "../../errors.js";
import { isIdentifier, isKeyword } from "../../python/names.js";
import type { MigrationOptions } from "../migration.js";
import { namesDefinition, readLayoutEntries } from "../moves/layout-file.js";

/** One move of definitions, as it was asked for. Each module is a dotted name or a path. */
export interface Request {
  module: string;
  /** It may be a glob. */
  name: string;
  destination: string;
  newName: string | undefined;
  /** Where it was asked for, to start a message. */
  where: string;
}

type Move = NonNullable<MigrationOptions["moves"]>[number];

/** The moves of definitions, and what is left of `moves` for modules. */
export function readRequests(projectDir: string, options: MigrationOptions): { requests: Request[]; moves: Move[] } {
  const { moves = [], layout } = options;
  const written = [...moves.map(sidesOf), ...(layout === undefined ? [] : readLayoutEntries(projectDir, layout))];
  for (const { from, to, where } of written) {
    if (!namesDefinition(from) && namesDefinition(to))
      throw badInput(`${where}: the module ${from} cannot become a definition`, "Write MODULE:NAME on the left too.");
  }
  return {
    requests: written.filter(({ from }) => namesDefinition(from)).map(requestOf),
    moves: moves.filter((move) => !namesDefinition(sidesOf(move).from)),
  };
}

function sidesOf(move: Move): { from: string; to: string; where: string } {
  if (typeof move !== "string") return { ...move, where: `${move.from}=${move.to}` };
  const [from = "", ...rest] = move.split("=");
  return { from, to: rest.join("="), where: `--move ${move}` };
}

export function requestOf({ from, to, where }: ReturnType<typeof sidesOf>): Request {
  const [module, name] = split(from);
  const [destination, newName] = split(to);
  if (!module || !name || !destination || to.includes("=") || `${module}${destination}`.match(/:[^/\\]*$/)) {
    throw badInput(
      `${where}: this is not of the form MODULE:NAME=MODULE[:NAME]`,
      "For example: --move util:slug=text, or --move util:slug=util:slugify",
    );
  }
  if (newName !== undefined && (!isIdentifier(newName) || isKeyword(newName)))
    throw badInput(`${where}: "${newName}" is not a valid name for a definition`);
  return { module, name, destination, newName, where };
}

function split(written: string): [module: string, name: string | undefined] {
  if (!namesDefinition(written)) return [written.trim(), undefined];
  const colon = written.lastIndexOf(":");
  return [
    written.slice(0, colon).trim(),
    written
      .slice(colon + 1)
      .trim()
      .normalize("NFKC"),
  ];
}
