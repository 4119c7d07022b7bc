import { type Command, Option } from "commander";
import { findProjectDir, type Options, STRATEGY_NAMES } from "../api/options.js";
import { badInput } from "../errors.js";
import { didYouMean } from "../suggest.js";
import { tuneForShortRun } from "./engine.js";
import { warn } from "./output.js";

/** The flags that every command takes, before or after its name. */
export interface CommonFlags {
  directory?: string;
  root?: string[];
  strategy?: string;
  python?: string;
  pythonVersion?: string;
  platform?: string;
  exclude?: string[];
  json?: boolean;
}

export interface CommandOptions extends Options {
  /** Absolute, with links resolved. */
  directory: string;
  onWarning: (message: string) => void;
}

/** What a command's action returns. */
export type ExitCode = 0 | 1;

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addCommonFlags(program: Command): Command {
  return program
    .option("-C, --directory <dir>", "the project (default: the nearest one around the current folder)")
    .option("--root <dir>", "a folder on the import path; repeat in search order", collect)
    .addOption(
      new Option("--strategy <name>", `the import rule the code was written for: ${STRATEGY_NAMES.join(", ")}`),
    )
    .option("--python <env>", "an environment to read, or none (default: the active one, or .venv)")
    .option("--python-version <x.y>", "whose standard library to assume (default: the environment's)")
    .option("--platform <name>", "project each package's subfolder of this name into it")
    .option("--exclude <glob>", "leave out files, in .gitignore syntax; repeatable", collect)
    .option("--json", "print JSON");
}

export function parseChoice<Choice extends string>(flag: string, value: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw badInput(`${flag} is "${value}", and must be one of ${choices.join(", ")}`, didYouMean(value, choices));
}

export function parseDepth(value: string): number {
  if (/^\d+$/.test(value)) return Number(value);
  throw badInput(`--depth is "${value}", and must be a whole number`);
}

/** Warnings wait for the end of the command, where they are not scrolled away by its output. */
const warnings: string[] = [];

/** The flags as options of the API. */
export function optionsFor(flags: CommonFlags): CommandOptions {
  const { root: roots, python, pythonVersion, platform, exclude } = flags;
  const strategy = flags.strategy ? parseChoice("--strategy", flags.strategy, STRATEGY_NAMES) : undefined;
  const directory = findProjectDir(flags.directory);
  const onWarning = (message: string) => void warnings.push(message);
  return { directory, roots, strategy, python, pythonVersion, platform, exclude, onWarning, onUnfinished };
}

/** The same, for a command that will read every file. */
export function wholeProjectOptions(flags: CommonFlags): CommandOptions {
  return { ...optionsFor(flags), onReading: tuneForShortRun };
}

function onUnfinished({ title, running }: { title: string; running: boolean }): void {
  if (running) warn(`a migration (${title}) is changing this project right now`);
  else warn(`a migration (${title}) was interrupted and the project is half changed. Run: pkgtree migrate --undo`);
}

/** Makes a commander action of a function that takes the arguments and all flags, and returns the exit code. */
export function action<Flags>(run: (args: string[], flags: Flags & CommonFlags) => ExitCode | Promise<ExitCode>) {
  return async function (this: Command): Promise<void> {
    process.exitCode = await run(this.args, this.optsWithGlobals());
    for (const message of warnings.splice(0)) warn(message);
  };
}

/** The end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
