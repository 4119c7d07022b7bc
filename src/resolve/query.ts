import { badInput } from "../errors.js";
import { expandGlob, isGlob } from "../formats/globs.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { findImports } from "../python/lexer/lexer.js";
import { isDottedName, isKeyword, leafName, parentName } from "../python/names.js";
import { isSourcePath } from "../scan/module-files.js";
import { baseName, isWithin, joinPath, parentPath, toProjectPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import { STRATEGY_NAMES, type StrategyName } from "../scan/settings.js";
import { asStored } from "../scan/stored-accents.js";
import { kindOf, namesIn } from "../scan/tree.js";
import { didYouMean } from "../suggest.js";
import { answer, type ResolveResult } from "./answer.js";
import { NO_IMPORTER } from "./importer.js";
import { explainMiss } from "./misses.js";
import { type Module, sourceFileOf } from "./module.js";
import { END_OF_FILE, Resolver } from "./resolver.js";

export interface ResolveOptions {
  /** The importer: a file, `file:line` or a dotted name. */
  from?: string | undefined;
  /** The files through which the importer was reached. */
  via?: string[] | undefined;
  /** Answers under every strategy, in place of the project's. */
  allStrategies?: boolean | undefined;
}

export interface Question {
  file: string | undefined;
  statement: ImportStatement;
  line: number | null;
}

/** Answers for dotted names, import statements, files, `file:line`, folders and globs. */
export function resolveQueries(
  project: Project,
  queries: readonly string[],
  options: ResolveOptions = {},
): ResolveResult[] {
  const strategies: readonly StrategyName[] = options.allStrategies ? STRATEGY_NAMES : [project.strategy];
  const via = options.via?.map((file) => locateModuleFile(project, file)) ?? [];
  const resolvers = strategies.map((strategy) => new Resolver(project, { strategy, via }));
  return readQuestions(project, queries, options.from).flatMap(({ file, statement, line }) =>
    statement.names.flatMap((name) =>
      resolvers.map((resolver) =>
        answer(resolver, file === undefined ? NO_IMPORTER : resolver.importerOf(file), statement, name, line),
      ),
    ),
  );
}

export function readQuestions(project: Project, queries: readonly string[], from: string | undefined): Question[] {
  const [fromName, fromLine] = splitLine(from ?? "");
  const file = from === undefined ? undefined : locateModuleFile(project, fromName);
  const offset = file !== undefined && fromLine ? offsetOfLine(project, file, fromLine) : END_OF_FILE;
  return queries.flatMap((query): Question[] => {
    if (query.trim() === "") throw badInput("the query is empty", "Give a module name, an import statement or a file.");
    const text = statementText(query.trim());
    if (text === undefined) return questionsInFiles(project, query);
    const { statements, damage } = findImports(Buffer.from(text));
    if (statements.length === 0 || damage !== undefined) {
      throw badInput(
        `"${query}" is not a valid import statement`,
        "For example: pkgtree resolve 'from app import util'",
      );
    }
    return statements.map((statement) => ({
      file,
      statement: { ...statement, start: offset },
      line: fromLine ?? null,
    }));
  });
}

function statementText(query: string): string | undefined {
  if (/^(?:lazy\s+)?(?:from|c?import)(?:\s|$)/.test(query)) return query;
  const name = query.replace(/^\.+/, "");
  if (isSourcePath(query) || !isDottedName(name)) return undefined;
  const keyword = name.split(".").find(isKeyword);
  if (keyword && !["async", "await"].includes(keyword))
    throw badInput(`"${query}" is not a module name: ${keyword} is a keyword`);
  const dots = query.slice(0, query.length - name.length);
  return dots ? `from ${dots}${parentName(name)} import ${leafName(name)}` : `import ${name}`;
}

function splitLine(written: string): [string, number | undefined] {
  const match = /:(\d+)(?::\d+)?$/.exec(written);
  return match ? [written.slice(0, match.index), Number(match[1])] : [written, undefined];
}

function offsetOfLine(project: Project, file: string, line: number): number {
  const lines = project.sources.get(file).source.text.split(/(?<=\n|\r(?!\n))/);
  return Buffer.byteLength(lines.slice(0, line - 1).join(""));
}

/** A path as the user typed it: from the current folder if that is in the project, else from the project. */
export function locatePath(project: Project, written: string): string | undefined {
  const fromHere = toProjectPath(project.dir, written, process.cwd());
  const candidates = [fromHere, toProjectPath(project.dir, written)];
  if (!isWithin(fromHere, "")) candidates.reverse();
  const spellings = candidates.map((path) => asStored(project.tree, path));
  return spellings.find((path) => kindOf(project.tree, path) === "file" || kindOf(project.tree, path) === "folder");
}

function noSuchFile(project: Project, written: string): Error {
  const path = toProjectPath(project.dir, written);
  const neighbours = namesIn(project.tree, parentPath(path)).map((name) => joinPath(parentPath(path), name));
  const looksLikePath = /[/\\]/.test(written) || isSourcePath(baseName(path));
  return badInput(
    looksLikePath
      ? `there is no file ${written} in ${project.dir}`
      : `"${written}" is neither a module name nor a file`,
    didYouMean(path, neighbours),
  );
}

/** The source file that a path or a dotted name stands for. */
export function locateModuleFile(project: Project, written: string): string {
  const path = locatePath(project, written);
  if (path !== undefined && kindOf(project.tree, path) === "file") return path;
  if (isSourcePath(written) || !isDottedName(written)) {
    if (path === undefined) throw noSuchFile(project, written);
    return joinPath(path, "__init__.py");
  }
  const resolver = new Resolver(project, { strategy: "explicit-relative" });
  const lookup = resolver.lookUp(NO_IMPORTER, written, END_OF_FILE);
  if (lookup.status === "found") {
    const { module } = lookup;
    const file = module.kind === "namespace" ? `${module.portions[0]}/__init__.py` : sourceFileOf(module);
    if (file) return file;
    throw badInput(`${written} has no source file that can be read`);
  }
  const [statement] = findImports(Buffer.from("import _")).statements as [ImportStatement];
  const { suggestion } = explainMiss(resolver, NO_IMPORTER, statement, lookup.miss);
  throw badInput(`there is no module or file named ${written}`, suggestion && `Did you mean ${suggestion}?`);
}

/** The module that a query for a whole file stands for; undefined for any other query. */
export function moduleOfFileQuery(resolver: Resolver, query: string): Module | undefined {
  const { project } = resolver;
  const path = statementText(query.trim()) === undefined ? locatePath(project, query) : undefined;
  if (path === undefined) return undefined;
  const isFolder = kindOf(project.tree, path) === "folder";
  if (isFolder && !resolver.naming.ofFolder(path).name) throw badInput(`${query} is not a package`, "Name a module.");
  return isFolder ? resolver.packageAt(path) : resolver.moduleAt(path);
}

function questionsInFiles(project: Project, query: string): Question[] {
  const [written, line] = splitLine(query);
  const path = locatePath(project, written);
  let files: string[];
  if (path === undefined)
    files = isGlob(written) ? expandGlob(written.replaceAll("\\", "/"), project.dir, "files") : [];
  else if (kindOf(project.tree, path) === "file") files = [path];
  else files = scanProject(project).sources.filter((file) => isWithin(file, path));
  if (path === undefined && files.length === 0) throw noSuchFile(project, written);

  return files.flatMap((file) => {
    const facts = project.sources.get(file);
    const spansLine = ({ line: first, end }: ImportStatement) =>
      !line || (first <= line && line <= facts.source.lineOf(end));
    const statements = facts.imports.filter(spansLine);
    if (facts.problem) throw badInput(`${file} ${facts.problem}`);
    if (line !== undefined && statements.length === 0) {
      throw badInput(`${file}:${line} holds no import`, `List them all with: pkgtree resolve ${file}`);
    }
    return statements.map((statement) => ({ file, statement, line: statement.line }));
  });
}
