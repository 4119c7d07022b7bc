import { indexAt, splitLines } from "../../formats/lines.js";
import { decodeText, markedEncoding } from "../../python/encoding.js";
import { joinNames } from "../../python/names.js";
import { kindOf } from "../../references/files/file-kinds.js";
import { findInFile } from "../../references/files/find-in-file.js";
import type { Findings, Standing } from "../../references/files/findings.js";
import { findInSetupScript } from "../../references/files/packaging/packaging.js";
import { type Surroundings, surroundingsOf } from "../../references/files/surroundings.js";
import { isWorthReading } from "../../references/files/unread-files.js";
import { FILE_EXTENSION } from "../../references/files/written-names.js";
import { findInCode } from "../../references/names/code-in-strings.js";
import { isTestFile } from "../../references/names/name-strength.js";
import { StringFinder } from "../../references/names/string-finder.js";
import { embeddedCode } from "../../references/values/code.js";
import { CodeBase } from "../../references/values/code-base.js";
import { NO_IMPORTER } from "../../resolve/importer.js";
import { scanProject } from "../../scan/scan.js";
import { unlessBad } from "../../scan/text-file.js";
import type { FileTree } from "../../scan/tree.js";
import { isExecuted } from "../exposure.js";
import type { Place } from "../finding.js";
import type { Moved } from "../moved-modules.js";
import type { CheckContext } from "../rule.js";
import { isExcused, mayFailQuietly } from "./excuses.js";
import { isSurelyLookedUp, mayBeLookedUp } from "./looked-up.js";
import { LostScripts } from "./lost-scripts.js";
import { findMovedTop, isPlainLookup, mayEnterMovedTop } from "./moved-tops.js";
import { findGap, type Gap } from "./name-gaps.js";
import { reachFrom, type Suspects } from "./suspects.js";

/** A certain reference that reaches nothing: a name, one whose top-level module has moved, or the path of a script. */
export type Stale = StaleName | (Written & { moved: Moved }) | (Written & { script: string });

interface Written extends Place {
  /** As it is written, or in full where it is composed. */
  written: string;
}

export interface StaleName extends Written, Gap {
  /** It stands in a notebook or in `python -c`, where the path is not known for sure. */
  isEmbedded?: boolean;
}

/** Nothing breaks when these go stale, so they are not even read. */
const PROSE_OR_FOREIGN = /\.(?:md|rst|txt|html?|[cm]?[jt]sx?|[ch](?:pp)?|xml)$/;
/** A linter's list of what must not be imported may well name what is gone. */
const NAMES_WHAT_IS_GONE = /banned|forbidden|deprecated/i;

/** Each step of a flow may search every file. In a larger project it searches only those that hold or look up a name. */
const MOST_FILES_SEARCHED = 1000;

export function findStaleNames(context: CheckContext, suspects: Suspects): Stale[] {
  const { resolver, files, project, isWanted } = context;
  const python = files.filter(isExecuted);
  const finder = finderFor(context, suspects, python);
  // To follow a setting into the code is slow, and of no use for a name that reaches something.
  const isLoaded: Surroundings["isLoaded"] = (file, setting) =>
    setting.values.some(({ text }) => suspects.inText(file, text)) && finder.settings.isLoaded(file, setting);
  const surroundings = asIfAllWereThere(surroundingsOf(resolver, isLoaded));
  const scripts = new Set(python);
  const others = scanProject(project).others.filter(
    (file) => !PROSE_OR_FOREIGN.test(file) && isWanted(file) && isWorthReading(file) && !scripts.has(file),
  );
  const lostScripts = new LostScripts(context);
  const inOther = (file: string): Stale[] => {
    const text = textOf(project.tree, file);
    const runsLost = () => !["data", "foreign", "rest"].includes(kindOf(file, text)) && lostScripts.mayBeIn(text);
    if (!suspects.inText(file, text) && !runsLost() && !mayEnterMovedTop(context, file, text)) return [];
    const found = findInFile(file, text, surroundings);
    const runsCode = kindOf(file, text) !== "template";
    return [
      ...inText(context, file, text, found),
      ...(runsCode ? inEmbeddedCode(context, file, text, found) : []),
      ...found.paths.filter(isBinding).flatMap((path) => {
        const script = runsCode && lostScripts.targetOf(path, found.paths, text);
        return script ? [{ file, line: lineAt(text, path.start), written: path.text, script }] : [];
      }),
    ];
  };
  return [
    ...python.flatMap((file) => inPython(context, finder, surroundings, file)),
    ...suspects.strays.flatMap(({ file, offset, written }) => {
      const moved = isWanted(file) && suspects.loaders.has(file) && findMovedTop(context, file, written);
      if (!moved || !isPlainLookup(context, file, offset)) return [];
      return [{ file, line: project.sources.get(file).source.lineOf(offset), written, moved }];
    }),
    ...context.index.named("setup").flatMap((file) => {
      const { source } = project.sources.get(file);
      return inText(context, file, source.text, findInSetupScript(file, source, surroundings));
    }),
    ...others.flatMap(inOther),
  ];
}

function lineAt(text: string, offset: number): number {
  return Math.max(indexAt(splitLines(text), offset), 0) + 1;
}

/** Empty for a binary file, which may be large, and for one that cannot be read. */
function textOf(tree: FileTree, file: string): string {
  const bytes = unlessBad(() => tree.read(file));
  return bytes && (markedEncoding(bytes) || !bytes.includes(0)) ? decodeText(bytes).text : "";
}

function finderFor({ resolver, isWanted }: CheckContext, suspects: Suspects, python: readonly string[]): StringFinder {
  const { offsets } = suspects;
  const matters = (file: string) => suspects.loaders.has(file) || offsets.get(file)?.length;
  const base = new CodeBase(resolver, python.length > MOST_FILES_SEARCHED ? python.filter(matters) : python);
  const offsetsIn = (file: string) =>
    (offsets.get(file) ?? []).filter((offset) => isWanted(file) && mayBeLookedUp(finder.flow, file, offset));
  const finder: StringFinder = new StringFinder(base, { words: suspects.topNames, offsetsIn });
  return finder;
}

/** The finder takes some values for names only if they exist, such as those of a data file that the project loads. */
function asIfAllWereThere(surroundings: Surroundings): Surroundings {
  const name: Surroundings["name"] = (dotted) => {
    const reach = surroundings.name(dotted);
    return reach?.rest === "unknown" && !FILE_EXTENSION.test(dotted) ? { ...reach, rest: "member" } : reach;
  };
  return { ...surroundings, name };
}

function inPython(context: CheckContext, finder: StringFinder, surroundings: Surroundings, file: string): Stale[] {
  const { names = [], code: embedded = [] } = finder.inFile(file) ?? {};
  const commands = embedded.filter((each) => each.language === "shell" && !isTestFile(file) && !mayFailQuietly(each));
  return [
    ...names.flatMap((name) => {
      const gap = findGap(context, name);
      if (!gap || isExcused(name, gap) || !isSurelyLookedUp(finder.flow, name)) return [];
      const line = name.code.source.lineOf((name.text.sourceSpan(name.span) ?? name.node).start);
      const written = name.counted ? name.name : name.text.text.slice(name.span.start, name.span.end);
      return [{ file, line, written, ...gap }];
    }),
    ...commands.flatMap((command) =>
      inText(context, file, command.text.text, findInCode(command, surroundings)).map((stale) => ({
        ...stale,
        line: command.code.source.lineOf(command.node.start) + stale.line - 1,
      })),
    ),
  ];
}

const isBinding = ({ evidence, setting }: Standing) => evidence === "certain" && setting === "configuration";

function inText(context: CheckContext, file: string, text: string, { names }: Findings): Stale[] {
  const lines = splitLines(text);
  return names.flatMap((found): Stale[] => {
    if (!isBinding(found) || !["name", "module", "entry-point"].includes(found.role)) return [];
    const reached = reachFrom(context.resolver, file, found.name);
    const gap = reached && findGap(context, reached);
    const index = Math.max(indexAt(lines, found.start), 0);
    const moved = !reached && found.role === "entry-point" && findMovedTop(context, file, found.name);
    if (moved) return [{ file, line: index + 1, written: found.text, moved }];
    const key = lines.slice(0, gap ? index + 1 : 0).findLast((line) => /^\s*(?:\[|[\w.-]+\s*=)/.test(line.text));
    return gap && !NAMES_WHAT_IS_GONE.test(key?.text ?? "")
      ? [{ file, line: index + 1, written: found.text, ...gap }]
      : [];
  });
}

function inEmbeddedCode(context: CheckContext, file: string, text: string, { code }: Findings): StaleName[] {
  const lines = splitLines(text);
  return code.filter(isBinding).flatMap((held) => {
    const { source, facts } = embeddedCode(context.resolver, file, held.text, NO_IMPORTER, { binds: () => false });
    const sure = facts.imports.filter(({ context, from }) => !context.guarded && !context.conditional && !from?.level);
    return sure.flatMap(({ start, from, names }) =>
      names.flatMap(({ name }) => {
        const written = name === "*" ? (from?.module ?? "") : joinNames(from?.module ?? "", name);
        const reached = reachFrom(context.resolver, file, written);
        const gap = reached && findGap(context, reached);
        const line = Math.max(indexAt(lines, held.hostOffset(source.slice(0, start).length)), 0) + 1;
        return gap ? [{ file, line, written, isEmbedded: true, ...gap }] : [];
      }),
    );
  });
}
