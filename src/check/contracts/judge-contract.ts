import { describeImport } from "../../python/lexer/import-statement.js";
import { didYouMean } from "../../suggest.js";
import type { ChainLink, ContractVerdict, Problem } from "../finding.js";
import type { Silences } from "../silences.js";
import { type ContractGraph, type Edge, OutOfSight } from "./contract-graph.js";
import type { Breach, ContractType } from "./contract-type.js";
import { InvalidContract, type OptionTable } from "./option-table.js";
import { acyclicSiblings } from "./types/acyclic-siblings.js";
import { forbidden } from "./types/forbidden.js";
import { independence } from "./types/independence.js";
import { layers } from "./types/layers.js";
import { privateModules } from "./types/private-modules.js";
import { protectedModules } from "./types/protected.js";

const TYPES = new Map<string, ContractType>([
  ["layers", layers],
  ["forbidden", forbidden],
  ["independence", independence],
  ["protected", protectedModules],
  ["private_modules", privateModules],
  ["acyclic_siblings", acyclicSiblings],
]);

export interface Judgement extends Pick<ContractVerdict, "verdict" | "reason"> {
  problems: Problem[];
}

export interface Inputs {
  graph: ContractGraph;
  /** The types that `contract_types` supplies, which may replace a built-in one. */
  customTypes: readonly string[];
  silences: Silences;
}

export function judgeContract(name: string, options: OptionTable, inputs: Inputs): Judgement {
  try {
    const type = typeOf(options, inputs.customTypes);
    return apply(name, options, type, inputs);
  } catch (error) {
    if (error instanceof OutOfSight) return { verdict: "not-checked", reason: error.message, problems: [] };
    if (!(error instanceof InvalidContract)) throw error;
    return { verdict: "invalid", problems: [{ ...faultIn(options, `the contract "${name}"`, error), contract: name }] };
  }
}

export function faultIn(options: OptionTable, subject: string, { message, fix, culprit }: InvalidContract): Problem {
  const about = culprit ? [culprit] : [];
  return { severity: "error", ...options.placeOf(culprit), message: `${subject} is invalid: ${message}`, fix, about };
}

function typeOf(options: OptionTable, customTypes: readonly string[]): ContractType {
  const name = options.list("type").join();
  const isCustom = customTypes.includes(name);
  const type = isCustom ? undefined : TYPES.get(name);
  if (type) return type;
  const near = isCustom ? undefined : didYouMean(name, TYPES.keys());
  if (near) throw new InvalidContract(`there is no type ${name}`, near, name);
  throw new OutOfSight(`${name} is a custom type, which only import-linter can run`);
}

function apply(name: string, options: OptionTable, type: ContractType, { graph, silences }: Inputs): Judgement {
  const test = type(options);
  const excuses = new Map(options.list("ignored_imports", []).map((each) => [each, graph.importsMatching(each)]));
  const alerting = options.choice("unmatched_ignored_imports_alerting", ["error", "warn", "none"]);
  const guidance = options.text("broken_contract_guidance");
  options.refuseUnknown();

  const breaches = unsilenced(test, graph.without([...excuses.values()].flat()), silences);
  const idle = alerting === "none" ? [] : [...excuses.keys()].filter((each) => excuses.get(each)?.length === 0);
  const problems = new Map<string, Problem>();
  for (const breach of breaches) {
    const problem = describeBreach(name, options, breach, guidance);
    // Packages that are listed inside each other give one import several times.
    problems.set(`${problem.file}:${problem.line} ${breach.about}`, problem);
  }
  const stale = idle.map((expression) => describeIdle(name, options, expression, alerting === "error"));
  const verdict = alerting === "error" && idle.length > 0 ? "invalid" : breaches.length > 0 ? "broken" : "kept";
  return { verdict, problems: [...stale, ...problems.values()] };
}

/** A comment takes its import out of the graph, so that any other chain between the same ends comes to light. */
function unsilenced(test: (graph: ContractGraph) => Breach[], whole: ContractGraph, silences: Silences): Breach[] {
  const isSilenced = ({ file, statement, imported }: Edge) =>
    silences.covers("contract", { file, line: statement.line }, [imported.name]);
  for (let graph = whole; ; ) {
    const breaches = test(graph);
    const silenced = [...new Set(breaches.flatMap(({ chain }) => chain))].filter(isSilenced);
    if (silenced.length === 0) return breaches;
    graph = graph.without(silenced);
  }
}

const links = new WeakMap<Edge, ChainLink>();

function linkOf(edge: Edge): ChainLink {
  const link = links.get(edge) ?? {
    file: edge.file,
    line: edge.statement.line,
    statement: describeImport(edge.statement),
  };
  links.set(edge, link);
  return link;
}

function describeBreach(name: string, options: OptionTable, breach: Breach, guidance: string): Problem {
  const chain = breach.chain.map(linkOf);
  const { file, line } = chain[0] ?? (breach.file === undefined ? options.placeOf() : { file: breach.file, line: 1 });
  const [first] = breach.chain;
  const removal = `Remove ${chain.length > 1 ? "one of these imports" : "the import"}`;
  return {
    severity: "error",
    file,
    line,
    message: `"${name}" is broken: ${breach.message}`,
    fix:
      guidance ||
      (breach.fix ?? `${removal}, or add to ignored_imports: ${first?.importer.name} -> ${first?.imported.name}`),
    ...(first && { chain }),
    contract: name,
    about: breach.about,
  };
}

function describeIdle(name: string, options: OptionTable, expression: string, isError: boolean): Problem {
  return {
    severity: isError ? "error" : "warning",
    ...options.placeOf(expression),
    message: `"${name}" ignores an import that is not there: ${expression}`,
    fix: "Take it out of the contract.",
    contract: name,
    about: expression.split("->").map((end) => end.trim()),
  };
}
