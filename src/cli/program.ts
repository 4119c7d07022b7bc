import { Command, CommanderError } from "commander";
import { causeOf, isPkgtreeError } from "../errors.js";
import { printable } from "../report/style.js";
import { addCommonFlags, examples } from "./common.js";
import { errorColours, print, printError } from "./output.js";

/** Set by the build. */
declare const PKGTREE_VERSION: string;

type AddCommand = (program: Command) => void;

function buildProgram(commands: readonly AddCommand[]): Command {
  const program = new Command("pkgtree")
    .description(
      "Show a Python project's packages, explain its imports, and move its modules. It never runs your code.",
    )
    .version(PKGTREE_VERSION)
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: (text) => printError(text.split("\n").map(printable).join("\n")) })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText(
      "after",
      examples(
        "pkgtree tree                           what is here?",
        "pkgtree resolve utils --from app/x.py  where does this import lead?",
        "pkgtree refs util                      what refers to this module?",
        "pkgtree migrate --move util=app.util   what would this move change?",
      ),
    );
  addCommonFlags(program);
  for (const add of commands) add(program);
  return program;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const known = isPkgtreeError(error) ? error : undefined;
  if (!known && process.env.PKGTREE_DEBUG) throw error;
  const message = known?.message ?? `unexpected failure: ${causeOf(error)}`;
  const hint = known ? known.hint : "This is a fault in pkgtree. Set PKGTREE_DEBUG=1 for the details to report.";
  const lines = [...message.split("\n"), ...(hint?.split("\n") ?? [])].map(printable);
  printError(`${errorColours().red("error")}: ${lines.join("\n")}\n`);
  return known?.exitCode ?? 2;
}

/** Runs the command line, and sets the exit code. */
export async function runProgram(commands: readonly AddCommand[]): Promise<void> {
  try {
    await buildProgram(commands).parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
}
