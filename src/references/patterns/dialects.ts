import { globMatcher } from "../../formats/globs.js";
import { escapeRegex, pythonRegex } from "../../formats/python-regex.js";
import { lineage, topName } from "../../python/names.js";
import { baseName, parentPath } from "../../scan/paths.js";
import { anyOf, fnmatchSource, literalPattern } from "../../scan/wildcards.js";
import type { Dialect } from "./selection.js";

type Test = (text: string) => boolean;

/** Matching takes a time that grows steeply with the wildcards. No real pattern has this many. */
const MAX_WILDCARDS = 8;
const NOTHING: Test = () => false;
/** Stands for the unknown place of the project, for tools that match absolute paths. */
const ROOT = "/\u0001/";

function bounded(pattern: string, compile: () => Test): Test {
  return (pattern.match(/\*+|\{/g)?.length ?? 0) > MAX_WILDCARDS || pattern.length > 1000 ? NOTHING : compile();
}

function glob(pattern: string, starSpansFolders = false): Test {
  if (!/[*?[{\\]/.test(pattern)) return (path) => path === pattern;
  return bounded(pattern, () => globMatcher(pattern, { bash: starSpansFolders }));
}

function testOf(expression: RegExp | undefined): Test {
  return expression ? (text) => expression.test(text) : NOTHING;
}

function fnmatch(pattern: string): Test {
  return testOf(anyOf([fnmatchSource(pattern)]));
}

function relative(pattern: string): string {
  return pattern.replace(/^(?:(?:\{toxinidir\}|\$\{?MYPY_CONFIG_FILE_DIR\}?|\.)?\/)+/, "").replace(/\/$/, "");
}

/** Also true for all that lies in a folder which passes. */
function withContents(test: Test): Test {
  const passes: Test = (path) => path !== "" && (test(path) || passes(parentPath(path)));
  return passes;
}

function ofPaths(compile: (pattern: string) => Test, folderSuffix: string, more?: Partial<Dialect>): Dialect {
  return {
    spells: "paths",
    matcher(pattern) {
      const test = compile(pattern);
      return ({ path }) => test(path);
    },
    one: literalPattern,
    all: (folder) => literalPattern(folder) + folderSuffix,
    ...more,
  };
}

function ofExpressions(compile: (pattern: string) => Test, lead = "^"): Dialect {
  return ofPaths(compile, "", {
    one: (path) => `${lead}${escapeRegex(path)}$`,
    all: (folder) => `${lead}${escapeRegex(folder)}/`,
    isExpression: true,
  });
}

function ofModules(compile: (pattern: string) => Test, packageSuffix = ""): Dialect {
  return {
    spells: "modules",
    matcher(pattern) {
      const test = compile(pattern);
      return ({ module }) => module !== undefined && test(module);
    },
    one: (name) => name,
    all: (name) => name + packageSuffix,
  };
}

function pathOrFolder(pattern: string): Test {
  return [".", ""].includes(relative(pattern)) ? () => true : withContents(glob(relative(pattern)));
}

function ruffFile(pattern: string): Test {
  const [byPath, byName] = [glob(relative(pattern), true), glob(pattern, true)];
  return (path) => byPath(path) || byName(baseName(path));
}

function flake8File(pattern: string): Test {
  if (pattern.includes("/")) return fnmatch(relative(pattern));
  const test = fnmatch(pattern);
  return (path) => test(baseName(path)) || test(ROOT + path);
}

function pytestName(pattern: string): Test {
  const test = fnmatch(pattern.includes("/") ? `*/${pattern}` : pattern);
  return (path) => test(pattern.includes("/") ? ROOT + path : baseName(path));
}

/** As in git, a pattern with no slash before its end matches at any depth. */
function gitFile(pattern: string): Test {
  return glob(pattern.slice(0, -1).includes("/") ? relative(pattern) : `**/${relative(pattern)}`);
}

function importLinterName(pattern: string): Test {
  const parts = pattern.split(".").map((part) => ({ "*": "[^.]+", "**": ".+" })[part] ?? escapeRegex(part));
  return bounded(pattern, () => testOf(new RegExp(`^${parts.join("\\.")}$`)));
}

const ROOTED: Partial<Dialect> = { one: (path) => `/${literalPattern(path).replaceAll(" ", "\\ ")}` };

/** Files and folders from one base, with the shell's wildcards. */
export const PATHS = ofPaths(pathOrFolder, "");
export const PATHS_WITH_NEGATION = ofPaths(pathOrFolder, "", { negates: true });
/** Whole paths, as minimatch and its like read them. */
export const GLOBS = ofPaths((pattern) => glob(relative(pattern)), "/**/*");
export const GLOBS_WITH_NEGATION: Dialect = { ...GLOBS, all: (folder) => `${folder}/**`, negates: true };

/** `**` spans folders even inside a name, and `?` and `+` repeat as in a regular expression. */
export const GITHUB_FILTER = ofPaths(
  (pattern) => {
    const spelled: Record<string, string> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*" };
    const source = pattern.replace(/\*\*\/?|\*|\\.|[.^$(){}|]/g, (piece) => spelled[piece] ?? `\\${piece.at(-1)}`);
    return bounded(pattern, () => testOf(pythonRegex(`${source}$`, true)));
  },
  "/**",
  { negates: true },
);

export const CODEOWNERS = ofPaths(
  (pattern) => (/.\/\*$/.test(pattern) ? gitFile(pattern) : withContents(gitFile(pattern))),
  "",
  {
    ...ROOTED,
    all: (folder) => `/${literalPattern(folder)}/`,
  },
);
export const GITIGNORE_LIKE: Dialect = { ...CODEOWNERS, negates: true };
export const GITATTRIBUTES = ofPaths((pattern) => (pattern.endsWith("/") ? NOTHING : gitFile(pattern)), "/**", ROOTED);
export const EDITORCONFIG = ofPaths((pattern) => gitFile(pattern.replace(/\*\*(?=[^/*},])/g, "**/*")), "/**");

export const RUFF_FILES = ofPaths(ruffFile, "/*");
export const RUFF_EXCLUDE = ofPaths((pattern) => withContents(ruffFile(pattern)), "");
/** A key that starts with `!` is for every file that the rest of it does not match. */
export const RUFF_PER_FILE = ofPaths(
  (pattern) => {
    const test = ruffFile(pattern.replace(/^!/, ""));
    return (path) => test(path) !== pattern.startsWith("!");
  },
  "/*",
  { respelled: (pattern) => `./${pattern}` },
);
export const FLAKE8_FILES = ofPaths(flake8File, "/*");
export const FLAKE8_EXCLUDE = ofPaths((pattern) => withContents(flake8File(pattern)), "");
export const ISORT_SKIP = ofPaths(
  (pattern) => withContents((path) => path === relative(pattern) || baseName(path) === pattern),
  "",
);
/** Python's `fnmatch` on the path, with or without what stands before it. */
export const FNMATCH = ofPaths((pattern) => {
  const test = fnmatch(pattern);
  return withContents((path) => test(path) || test(`/${path}`) || test(`./${path}`));
}, "/*");
export const BASE_NAMES = ofPaths((pattern) => withContents((path) => baseName(path) === pattern), "", {
  one: baseName,
  all: baseName,
});

/** A star at either end, next to a slash, spans folders. */
export const COVERAGE_FILES = ofPaths((pattern) => {
  // It is held against the absolute path as it stands, and its star stops at the first slash.
  if (/^[*?]+[^*?/].*\//.test(pattern)) return NOTHING;
  const rooted = pattern.includes("/") ? relative(pattern) : `**/${pattern}`;
  return glob(rooted.replace(/^\*\//, "**/").replace(/\/\*$/, "/**"));
}, "/*");

export const PYTEST_FILES = ofPaths(pytestName, "/*");
export const PYTEST_FOLDERS = ofPaths((pattern) => {
  const test = withContents(pytestName(pattern));
  return (path) => test(parentPath(path));
}, "");

export const SEARCHED_EXPRESSION = ofExpressions((pattern) => testOf(pythonRegex(pattern)));
/** Pylint reads a backslash as a slash, so nothing can be escaped. */
export const PYLINT_PATHS: Dialect = {
  ...ofExpressions((pattern) => withContents(testOf(pythonRegex(pattern.replace(/\\+/g, "/"), true)))),
  one: (path) => `^${path}$`,
  all: (folder) => `^${folder}/`,
};
/** mypy and Black try each folder too, with a slash at its end. Black starts with another, and takes several lines as verbose. */
const walked = (lead: string) =>
  ofExpressions((pattern) => {
    const test = testOf(
      pythonRegex(lead && /\n/.test(pattern) && !pattern.includes("(?x)") ? `(?x)${pattern}` : pattern),
    );
    const testFolder = withContents((folder) => test(`${lead}${folder}/`));
    return (path) => test(lead + path) || testFolder(parentPath(path));
  }, `^${lead}`);
export const MYPY_EXCLUDE = walked("");
export const BLACK_EXPRESSION = walked("/");

/** A `*` stands for any number of components, or none. */
export const MYPY_MODULES: Dialect = {
  ...ofModules((pattern) => {
    const source = escapeRegex(pattern).replace(/^\\\*/, ".*").replaceAll("\\.\\*", "(?:\\..*)?");
    return bounded(pattern, () => testOf(new RegExp(`^${source}$`)));
  }, ".*"),
  respelled: (pattern) => `${pattern}.*`,
};
/** An expression that must match the start of a module's name. In TOML its backslashes may be doubled. */
export const WARNING_MODULES: Dialect = {
  ...ofModules((pattern) => testOf(pythonRegex(pattern.replaceAll("\\\\", "\\"), true))),
  one: (name) => `${name}$`,
  isExpression: true,
};
/** A `*` stands for one component, and `**` for any. */
export const MODULES = ofModules(importLinterName, ".**");
export const PACKAGES = packagesIn([""]);
export const TOP_PACKAGES: Dialect = { ...PACKAGES, one: topName, all: topName };

/** Packages with all inside them, whose names count from one of these prefixes. */
export function packagesIn(prefixes: readonly string[]): Dialect {
  return ofModules((pattern) => {
    const tests = prefixes.map((prefix) => importLinterName(prefix + pattern));
    return (module) => lineage(module).some((name) => tests.some((test) => test(name)));
  });
}

/** As coverage and pylint take them. A name is what can be written for a single module. */
export const PACKAGES_OR_FOLDERS: Dialect = {
  ...PACKAGES,
  matcher(pattern) {
    const [byName, byPath] = [PACKAGES.matcher(pattern), PATHS.matcher(pattern)];
    return (file) => byName(file) || byPath(file);
  },
};
