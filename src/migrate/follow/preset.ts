import { badInput } from "../../errors.js";
import { TomlFile } from "../../formats/toml-file.js";
import { Prose } from "../../python/lexer/prose.js";
import { isWithinName, lineage, topName } from "../../python/names.js";
import { Branches } from "../../resolve/branches.js";
import type { ResolvedImport, Resolver } from "../../resolve/resolver.js";
import { scanProject } from "../../scan/scan.js";
import { formatPythonVersion, isStandardAnywhere } from "../../scan/standard-library.js";
import { didYouMean } from "../../suggest.js";
import { entriesOf, type LayoutEntry, namesDefinition } from "../moves/layout-file.js";
import type { Note } from "../note.js";
import { servesOtherVersion } from "./fallbacks.js";
import { type LibraryMove, ownModule } from "./past-moves.js";
import { PYTHON3_LAYOUT, PYTHON3_LOST_NAMES } from "./python3-layout.js";

const PRESETS = ["python3"];
const LOADED_BY_NAME = /(?:patch|import_module|__import__)\(\s*u?["']([\w.]+)/g;

/** One place where the project takes a module that is not its own. */
interface Taking {
  file: string;
  line: number;
  /** With the name taken from it, if there is one. */
  dotted: string;
}

/** As much of the standard library's reorganisation as bears on a project. */
export class Preset {
  private readonly entries: LayoutEntry[];
  private readonly takings: Taking[];

  /** `present` has the standard library of the version to reach. */
  constructor(
    private readonly present: Resolver,
    name: string,
  ) {
    if (!PRESETS.includes(name))
      throw badInput(
        `--preset ${name}: there is no such preset`,
        didYouMean(name, PRESETS) ?? "The only one is python3.",
      );
    this.entries = entriesOf(new TomlFile(`--preset ${name}`, () => Buffer.from(PYTHON3_LAYOUT)));
    this.takings = takingsIn(present);
  }

  get definitions(): LayoutEntry[] {
    return this.entries.filter(({ from, to }) => {
      const [source = "", target = ""] = [from, to].map((side) => side.split(":")[0]);
      const isTaken = this.takings.some(({ dotted }) => isWithinName(dotted, source));
      return (
        namesDefinition(from) && isTaken && !ownModule(this.present, source) && this.obstacleTo(target) === undefined
      );
    });
  }

  /** Whether code takes a definition, given as `module:name`. */
  isUsed(definition: string): boolean {
    const isOwn = !this.entries.some(({ from }) => from === definition);
    return isOwn || this.takings.some(({ dotted }) => isWithinName(dotted, definition.replace(":", ".")));
  }

  /** A stand-in gets only the names that code takes, so that prose about a `Queue` or a `thread` is not mistaken for it. */
  get modules(): LibraryMove[] {
    return this.entries.flatMap(({ from, to, where }) => {
      const taken = this.takings.filter(({ dotted }) => isWithinName(dotted, from));
      if (taken.length === 0 || ownModule(this.present, topName(from)) || this.obstacleTo(to) !== undefined) return [];
      const members = new Set(taken.map(({ dotted }) => topName(dotted.slice(from.length + 1))).filter(Boolean));
      return { from, to, where, isRead: true, members: [...members] };
    });
  }

  /** What has no successor, or none that this project can import. */
  get notes(): Note[] {
    return this.takings.flatMap(({ file, line, dotted }): Note[] => {
      const [module = "", name = ""] = dotted.split(".");
      const rule = this.entries.findLast(({ from }) => isWithinName(dotted, from));
      const note = (message: string, advice: string): Note[] => [
        { kind: "removed-module", file, line, message, advice },
      ];
      const obstacle = rule && this.obstacleTo(rule.to);
      if (obstacle)
        return note(
          `${rule.from} became ${rule.to}, but ${obstacle}`,
          `make ${rule.to} importable, or do without ${rule.from}`,
        );
      if (Object.hasOwn(PYTHON3_LOST_NAMES, module) && PYTHON3_LOST_NAMES[module]?.split(" ").includes(name))
        return note(`${module}.${name} is gone from Python 3`, `replace ${module}.${name} by hand`);
      const isGone = !rule && name === "" && isStandardAnywhere(module) && !this.present.findModule(module);
      return isGone
        ? note(`${module} is not in Python ${this.version}`, `replace ${module} by hand, or install a copy`)
        : [];
    });
  }

  private get version(): string {
    return formatPythonVersion(this.present.standard.version);
  }

  private obstacleTo(target: string): string | undefined {
    const rival = ownModule(this.present, topName(target));
    if (rival) return `the project's own ${rival.file ?? rival.name} hides that`;
    return this.present.standard.has(target) ? undefined : `Python ${this.version} no longer has that`;
  }
}

function takingsIn(present: Resolver): Taking[] {
  const branches = new Branches(present);
  const { sources } = present.project;
  return scanProject(present.project).sources.flatMap((file) => {
    const facts = sources.get(file);
    const imports = present.importsOf(file).filter(({ statement, target }) => {
      const reached =
        target.status === "found" ? target.module : "parent" in target.miss ? target.miss.parent : undefined;
      const isOwn = reached?.origin === "project" && !present.isDataFolder(reached);
      return !statement.from?.level && !isOwn && !servesOtherVersion(branches, facts, statement);
    });
    const text = facts.source.bytes.toString("latin1");
    const prose = new Prose(facts.source.bytes);
    const at = (offset: number, dotted: string) => ({ file, line: facts.source.lineOf(offset), dotted });
    const ofImport = ({ statement: { from, start }, name }: ResolvedImport): Taking[] => {
      if (from) return [at(start, from.module), at(name.start, `${from.module}.${name.name}`)];
      const uses = text.matchAll(new RegExp(`(?<![\\w.])${name.alias ?? topName(name.name)}((?:\\.\\w+)+)`, "g"));
      const inCode = [...uses].filter(({ index }) => !prose.at(index));
      const head = name.alias ? name.name : topName(name.name);
      return [
        ...lineage(name.name).map((each) => at(start, each)),
        ...inCode.map((use) => at(use.index, head + use[1])),
      ];
    };
    const loaded = [...text.matchAll(LOADED_BY_NAME)].filter(([, name = ""]) => !ownModule(present, topName(name)));
    return [...imports.flatMap(ofImport), ...loaded.map((match) => at(match.index, match[1] as string))];
  });
}
