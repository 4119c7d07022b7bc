import { homedir } from "node:os";
import type { Argument, Command, Option } from "commander";
import { moduleNames, RULE_NAMES } from "../api/completion.js";
import { optionsFor } from "./common.js";

export interface Candidate {
  word: string;
  about?: string;
}

/** What the usage calls a value that is a module's name. */
const MODULE = /package|module|importer|imported|what/;
/** A description lists its choices, as in "how to spell imports: keep, absolute, relative". */
const CHOICES = /(?<=^|: )[a-z\d-]+(?:(?:, | or )[a-z\d-]+)*(?=$| \(|;)/;

/** What may stand at the end of a command line. It is read off the commands' own usage. */
export function complete(program: Command, line: string): Candidate[] {
  const words = wordsOf(line).slice(1);
  const typed = words.pop() as string;
  const { command, awaited, position, values } = readWords(program, words);
  const modules = () => projectModules(values);
  const [, flag, value = ""] = /^(--[\w-]+)=(.*)$/.exec(typed) ?? [];
  const joined = awaited ? undefined : optionsOf(command).find(({ long }) => flag && long === flag);
  const argument = command.registeredArguments[position] ?? command.registeredArguments.find((each) => each.variadic);

  let candidates: Candidate[];
  if (awaited) candidates = asCandidates(optionValues(awaited, typed, modules));
  else if (joined) candidates = asCandidates(optionValues(joined, value, modules), `${flag}=`);
  else if (typed.startsWith("-")) {
    candidates = optionsOf(command).map(({ long, flags, description }) => ({
      word: long ?? flags,
      about: description,
    }));
  } else if (command === program) {
    const commands = program.createHelp().visibleCommands(program);
    candidates = commands.map((each) => ({ word: each.name(), about: each.description() }));
  } else candidates = asCandidates(argument ? argumentValues(argument, typed, modules) : []);
  return candidates.filter(({ word }) => word.startsWith(typed));
}

/** The words without their quotes. The last is the one being typed, which may be empty or have its quote open. */
function wordsOf(line: string): string[] {
  const written = line.match(/(?:'[^']*'?|"(?:\\.|[^"])*"?|\\.|[^\s'"])+|(?<=^|\s)$/gs) ?? [""];
  return written.map((word) =>
    word.replace(/^~(?=\/|$)/, homedir).replace(/'([^']*)'?|"([^"]*)"?|\\(.)/gs, (_, a, b, c) => a ?? b ?? c),
  );
}

function optionsOf(command: Command): Option[] {
  const inherited = command.parent?.options ?? [];
  return [...command.createHelp().visibleOptions(command), ...inherited];
}

/** Follows the finished words, more forgivingly than the real parser would. */
function readWords(program: Command, words: readonly string[]) {
  let command = program;
  let awaited: Option | undefined;
  let position = 0;
  const values = new Map<string, string[]>();
  for (const word of words.flatMap((each) => /^(--[\w-]+)=(.*)$/.exec(each)?.slice(1) ?? [each])) {
    if (awaited) {
      values.set(awaited.name(), [...(values.get(awaited.name()) ?? []), word]);
      awaited = undefined;
    } else if (word.startsWith("-")) {
      awaited = optionsOf(command).find(({ long, short, required }) => required && (long === word || short === word));
    } else if (command === program) command = program.commands.find((each) => each.name() === word) ?? program;
    else position++;
  }
  return { command, awaited, position, values };
}

function projectModules(values: ReadonlyMap<string, string[]>): string[] {
  const flags = {
    directory: values.get("directory")?.at(-1),
    root: values.get("root"),
    exclude: values.get("exclude"),
  };
  return moduleNames(optionsFor({ ...flags, python: "none" }));
}

function optionValues({ flags, description, argChoices }: Option, typed: string, modules: () => string[]): string[] {
  const placeholder = /<(.*)>/.exec(flags)?.[1] ?? "";
  const upTo = (separator: string) => typed.slice(0, typed.lastIndexOf(separator) + 1);
  if (placeholder === "rules") return [...RULE_NAMES, "all"].map((rule) => upTo(",") + rule);
  if (placeholder === "old=new") {
    const old = upTo("=");
    const names = nextNames(modules(), typed.slice(old.length));
    return names.map((name) => (old ? old + name : `${name}=`));
  }
  if (MODULE.test(placeholder)) return nextNames(modules(), typed);
  const listed = /^(?:name|style|mode|format)$/.test(placeholder) ? CHOICES.exec(description)?.[0] : undefined;
  return argChoices ?? listed?.split(/, | or /) ?? [];
}

function argumentValues(argument: Argument, typed: string, modules: () => string[]): string[] {
  return argument.argChoices ?? (MODULE.test(argument.name()) ? nextNames(modules(), typed) : []);
}

/** One level at a time, as with folders. A package that is the only match brings its members, to go on with. */
function nextNames(names: readonly string[], typed: string): string[] {
  const below = (prefix: string) =>
    names.filter((name) => name.startsWith(prefix) && !name.includes(".", prefix.length));
  const found = [...new Set(below(typed))];
  return found.length === 1 ? [...found, ...below(`${found[0]}.`)] : found;
}

function asCandidates(words: readonly string[], prefix = ""): Candidate[] {
  return words.map((word) => ({ word: prefix + word }));
}
