import { isPkgtreeError, PkgtreeError } from "../../errors.js";
import { Resolver } from "../../resolve/resolver.js";
import type { Project } from "../../scan/project.js";
import { shellWord } from "../../wording.js";
import { readRequests } from "../definitions/requests.js";
import type { MigrationOptions } from "../migration.js";
import { locateDefinitions, requestsByOwner } from "./moved-definitions.js";
import { locateMoves } from "./past-moves.js";
import { statedMoves } from "./stated-moves.js";

/** Plans a move. If its input is bad because the move has evidently happened, the error says how to follow it. */
export function suggestingFollow<Result>(project: Project, options: MigrationOptions, plan: () => Result): Result {
  try {
    return plan();
  } catch (error) {
    if (!isPkgtreeError(error) || error.exitCode !== 2 || !hasHappened(project, options)) throw error;
    const { moves = [], layout, into } = options;
    const words = [
      ...moves.flatMap((move) => ["--move", typeof move === "string" ? move : `${move.from}=${move.to}`]),
      ...(layout === undefined ? [] : ["--layout", layout]),
      ...(into === undefined ? [] : ["--into", into]),
    ];
    const command = `pkgtree migrate --follow ${words.map(shellWord).join(" ")}`;
    throw new PkgtreeError(error.message, 2, `It has moved already. To bring the references up to date: ${command}`);
  }
}

/** Every old name is gone, and every target is there. */
function hasHappened(project: Project, options: MigrationOptions): boolean {
  try {
    const present = new Resolver(project);
    const moves = locateMoves(present, statedMoves(present, options), []);
    const { own, borrowed } = requestsByOwner(present, moves, readRequests(project.dir, options).requests);
    const definitions = locateDefinitions(present, [...own, ...borrowed]);
    const isEvident = moves.libraries.every(({ isRead }) => isRead) && definitions.unread.length === 0;
    return isEvident && moves.reversals.length + moves.libraries.length + definitions.moves.length > 0;
  } catch (error) {
    if (isPkgtreeError(error)) return false;
    throw error;
  }
}
