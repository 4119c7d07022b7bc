import { parentName, topName } from "../python/names.js";
import { MEMBERS_BY_MODULE } from "./standard-members.js";
import { NAMES_BY_VERSIONS } from "./standard-modules.js";

/** 311 is Python 3.11. Undefined stands for any Python 3. */
export type PythonVersion = number | undefined;

export const PYTHON_2 = 207;
const OLDEST_LISTED_3 = 306;
export const NEWEST_LISTED = 314;

const words = (text: string) => new Set(text.split(" "));

/** Compiled into every CPython. Builds add more, which only an environment can tell. */
const BUILT_IN_2 = words(
  "__builtin__ __main__ _ast _codecs _sre _symtable _warnings _weakref errno exceptions gc imp marshal nt posix pwd " +
    "signal sys thread zipimport",
);
const BUILT_IN_3 = words(
  "__main__ _abc _ast _codecs _collections _functools _imp _io _locale _operator _signal _sre _stat _string _symtable " +
    "_thread _tokenize _tracemalloc _warnings _weakref atexit builtins errno faulthandler gc itertools marshal nt posix " +
    "pwd sys time",
);
/** Frozen from 3.11, and before that loaded at start-up: either way no file on the path replaces them. */
const PRELOADED = words("abc codecs encodings genericpath os posixpath site stat");
const PRELOADED_3 = words("_collections_abc _frozen_importlib _frozen_importlib_external _sitebuiltins io zipimport");
const FROZEN_FROM_311 = words("__hello__ __phello__ ntpath runpy");
/** Entered into `sys.modules` by their parents. */
const ALIASED_2 = words(
  "os.path pyexpat.errors pyexpat.model email.Charset email.Encoders email.Errors email.FeedParser email.Generator " +
    "email.Header email.Iterators email.MIMEAudio email.MIMEBase email.MIMEImage email.MIMEMessage email.MIMEMultipart " +
    "email.MIMENonMultipart email.MIMEText email.Message email.Parser email.Utils email.base64MIME email.quopriMIME",
);
const ALIASED_3 = words("os.path pyexpat.errors pyexpat.model xml.parsers.expat.errors xml.parsers.expat.model");
/** Their submodules are not listed. */
const OPEN_PACKAGES = words("test idlelib encodings lib2to3 turtledemo pydoc_data Carbon msilib");

export function parsePythonVersion(text: string): PythonVersion {
  const match = /^([23])\.(\d{1,2})(?:\D|$)/.exec(text.trim());
  return match ? Number(match[1]) * 100 + Number(match[2]) : undefined;
}

export function formatPythonVersion(version: PythonVersion): string {
  return version === undefined ? "3" : `${Math.floor(version / 100)}.${version % 100}`;
}

interface NameTable {
  modules: Set<string>;
  packages: Set<string>;
}

const tables = new Map<PythonVersion, NameTable>();

function tableOf(version: PythonVersion): NameTable {
  let table = tables.get(version);
  if (!table) {
    const names = Object.entries(NAMES_BY_VERSIONS).flatMap(([span, text]) => {
      const [first = 0, last = 0] = span.split("-").map(Number);
      return (version === undefined ? last > PYTHON_2 : first <= version && version <= last) ? text.split(" ") : [];
    });
    table = { modules: new Set(names), packages: new Set(names.filter((name) => name.includes(".")).map(parentName)) };
    tables.set(version, table);
  }
  return table;
}

/** The names of the standard modules of one Python version. */
export class StandardLibrary {
  readonly isPython2: boolean;
  private readonly table: NameTable;

  constructor(
    readonly version: PythonVersion,
    private readonly builtInNames?: ReadonlySet<string>,
  ) {
    this.isPython2 = version !== undefined && version < 300;
    this.table = tableOf(
      this.isPython2 ? PYTHON_2 : version && Math.min(Math.max(version, OLDEST_LISTED_3), NEWEST_LISTED),
    );
  }

  has(name: string): boolean {
    if (name === "os.path" || this.table.modules.has(name)) return true;
    return name.includes(".") && OPEN_PACKAGES.has(topName(name)) && this.has(topName(name));
  }

  /** Whether a submodule has no file of its own, because its parent puts it into `sys.modules`. */
  isAliased(name: string): boolean {
    if (name === "typing.io" || name === "typing.re") return !this.isPython2 && (this.version ?? 0) < 313;
    if ((this.isPython2 ? ALIASED_2 : ALIASED_3).has(name)) return true;
    return name === "collections.abc" && this.has(name);
  }

  isPackage(name: string): boolean {
    return this.table.packages.has(name) || OPEN_PACKAGES.has(topName(name));
  }

  /** The last components of the modules directly inside a package, or of the top-level ones for "". */
  namesIn(parent: string): string[] {
    const prefix = parent && `${parent}.`;
    const inside = [...this.table.modules].filter((name) => name.startsWith(prefix));
    return inside.map((name) => name.slice(prefix.length)).filter((name) => !name.includes("."));
  }

  /** Why a top-level name wins over everything on the path, if it does. */
  precedence(name: string): "built-in" | "frozen" | undefined {
    if (name === "__main__") return "built-in";
    const builtIn =
      this.builtInNames?.has(name) ?? ((this.isPython2 ? BUILT_IN_2 : BUILT_IN_3).has(name) && this.has(name));
    if (builtIn) return "built-in";
    if (PRELOADED.has(name) || (!this.isPython2 && PRELOADED_3.has(name))) return "frozen";
    return (this.version ?? NEWEST_LISTED) >= 311 && FROZEN_FROM_311.has(name) ? "frozen" : undefined;
  }
}

/** All the public names of a standard module, for the few whose names depend on neither version nor platform. */
export function settledMembersOf(module: string): string[] | undefined {
  return Object.hasOwn(MEMBERS_BY_MODULE, module) ? MEMBERS_BY_MODULE[module]?.split(" ") : undefined;
}

/** Whether any Python, on any platform, has a standard module of this name. */
export function isStandardAnywhere(name: string): boolean {
  return new StandardLibrary(undefined).has(name) || new StandardLibrary(PYTHON_2).has(name) || ALIASED_2.has(name);
}
