import { splitLines } from "../formats/lines.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { Prose } from "../python/lexer/prose.js";
import type { PythonFile } from "../python/python-file.js";
import { isSourcePath } from "../scan/module-files.js";
import type { Project } from "../scan/project.js";
import { isPythonScript } from "../scan/scan.js";
import { optionalText } from "../scan/text-file.js";
import { kindOf } from "../scan/tree.js";
import type { Place, RuledProblem } from "./finding.js";
import type { RuleName } from "./rule-names.js";

const MARK = /#\s*pkgtree:\s*ignore\[([^\]\r\n]*)\]/g;

interface Silence {
  rules: string[];
  /** Inside an import of several lines it covers only the names on its own line, if there are any. */
  names?: string[];
}

type SilencesByLine = Map<number, Silence[]>;

/** The `# pkgtree: ignore[RULE]` comments. A file is searched for them only once it has a finding. */
export class Silences {
  private readonly files = new Map<string, SilencesByLine>();

  constructor(private readonly project: Project) {}

  covers(rule: RuleName, { file, line }: Place, about: readonly string[]): boolean {
    const silences = this.files.get(file) ?? this.read(file);
    this.files.set(file, silences);
    const isAbout = (name: string) => about.some((each) => each.split(/[.:]/).at(-1) === name);
    return (
      silences.get(line)?.some(({ rules, names }) => rules.includes(rule) && (names?.some(isAbout) ?? true)) ?? false
    );
  }

  /** What is left of a finding. One with several places moves to the first that is not silenced. */
  apply(problem: RuledProblem): RuledProblem | undefined {
    const places = [problem, ...(problem.also ?? [])];
    const [first, ...also] = places.filter((place) => !this.covers(problem.rule, place, problem.about));
    return first && problem.also ? { ...problem, file: first.file, line: first.line, also } : first && problem;
  }

  private read(file: string): SilencesByLine {
    const { tree, sources } = this.project;
    if (kindOf(tree, file) !== "file") return new Map();
    const text = isSourcePath(file) ? undefined : (optionalText(tree, file) ?? "");
    if (text !== undefined && !isPythonScript(Buffer.from(text.slice(0, 200)))) return silencesInText(text);
    const silences = silencesInPython(sources.get(file));
    sources.get(file).release();
    return silences;
  }
}

const rulesOf = (match: RegExpMatchArray) => (match[1] ?? "").split(",").map((rule) => rule.trim());

function silencesInText(text: string): SilencesByLine {
  const lines = text.includes("pkgtree:") ? splitLines(text) : [];
  return new Map(
    lines.map((line, index) => [index + 1, [...line.text.matchAll(MARK)].map((mark) => ({ rules: rulesOf(mark) }))]),
  );
}

function silencesInPython(facts: PythonFile): SilencesByLine {
  const silences: SilencesByLine = new Map();
  const { source } = facts;
  if (!source.bytes.includes("pkgtree:")) return silences;
  const add = (line: number, silence: Silence) => silences.set(line, [...(silences.get(line) ?? []), silence]);
  const prose = new Prose(source.bytes);
  for (const mark of source.bytes.toString("latin1").matchAll(MARK)) {
    if (!prose.at(mark.index)?.isComment) continue;
    const [line, rules] = [source.lineOf(mark.index), rulesOf(mark)];
    add(line, { rules });
    const around = facts.imports.findLast((statement) => statement.line < line);
    if (around && source.lineOf(around.end - 1) >= line) add(around.line, { rules, ...namesOn(facts, around, line) });
  }
  return silences;
}

function namesOn({ source }: PythonFile, statement: ImportStatement, line: number): Pick<Silence, "names"> {
  const names = statement.names.filter(({ start }) => source.lineOf(start) === line).map(({ name }) => name);
  return names.length > 0 && source.lineOf(statement.end - 1) > line ? { names } : {};
}
