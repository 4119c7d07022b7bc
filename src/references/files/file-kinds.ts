import { posix } from "node:path";
import { isWorthReading } from "./unread-files.js";

export type FileKind =
  | "toml"
  | "ini"
  | "yaml"
  | "json"
  | "markdown"
  | "rest"
  | "notebook"
  | "template"
  | "shell"
  | "dockerfile"
  | "make"
  | "recipe"
  | "manifest"
  | "patterns"
  | "foreign"
  | "data";

/** The first pattern that fits a file's name decides. */
const KINDS: [name: RegExp, kind: FileKind][] = [
  [/\.pyi?$/, "template"],
  [/^MANIFEST\.in$/, "manifest"],
  [/\.(?:git|docker|container|gcloud|eb|vercel|func|slug|semgrep)ignore$|^(?:\.gitattributes|CODEOWNERS)$/, "patterns"],
  [/\.ipynb$/, "notebook"],
  // Terraform writes its plain values as TOML does.
  [/\.(?:toml|tf)$|^Pipfile$/, "toml"],
  [/\.ya?ml$/, "yaml"],
  [/\.jsonc?$/, "json"],
  [
    /\.(?:ini|cfg|conf|service|desktop)$|^\.?(?:coveragerc|flake8|pylintrc|importlinter|editorconfig|codespellrc|bandit)$|^sonar-project\.properties$/,
    "ini",
  ],
  [/\.(?:md|mdx|markdown|qmd|rmd)$/i, "markdown"],
  [/^(?:CMakeLists\.txt|meson\.build|BUILD(?:\.bazel)?|Vagrantfile|Earthfile)$/, "recipe"],
  [/\.(?:config|conf)\.[cm]?[jt]s$|^(?:gulp|grunt)file\.|\.(?:cmake|bzl|nix|gradle|iss|nsi|properties)$/i, "recipe"],
  [/\.(?:rst|rest|txt|doctest)$|^(?:README|INSTALL|CONTRIBUTING|HACKING|USAGE)$/i, "rest"],
  [/^(?:GNU)?makefile(?:\.|$)|\.(?:mk|just)$|^\.?justfile$/i, "make"],
  [/(?:^|\.)(?:Dockerfile|Containerfile)(?:[._-]|$)/i, "dockerfile"],
  [/(?:^|\.)(?:Procfile|Jenkinsfile|crontab|cron|env|envrc|flaskenv)(?:[.-]|$)/i, "shell"],
  [/\.(?:sh|bash|zsh|ksh|fish|bat|cmd|ps1|slurm|sbatch)$/, "shell"],
  [
    /\.(?:[cm]?[jt]sx?|vue|svelte|[ch](?:c|pp|xx)?|cu|rs|go|java|kt|cs|rb|php|lua|pl|r|jl|swift|hs|scala|groovy|nim|elm|html?|tex)$/i,
    "foreign",
  ],
];

const RECORDED_DATA = /(?:^|\/)(?:fixtures|test[-_]?data|snapshots|__snapshots__|cassettes|golden)\//;
const TEMPLATE_SUFFIX =
  /[._-](?:example|sample|template|tmpl|tpl|dist|mako|jinja2?|j2|tera|hbs|mustache)$|(?<=\.\w+)\.in$/;
const PYTHON_IMPORT = /^[ \t]*(?:from [\w.]+ import [\w*(]|import [\w.]+(?: as \w+|, [\w., ]+)?[ \t]*$)/m;
/** Python under another name, as in `SConstruct`, `Snakefile` or PyInstaller's `.spec`. */
const OPENING_IMPORT =
  /^\s*(?:#.*[\r\n]\s*(?=\S)|"""[^"]*"""\s*(?=\S)){0,200}(?:from [\w.]+ import [\w*(]|import [\w.]+(?: as \w+|, [\w., ]+)?[ \t]*[\r\n])/;
const OPENING_SECTION = /^\s*(?:[#;].*[\r\n]\s*(?=\S)){0,200}\[[\w .:-]+\]\s+[\w.-]+ *=/;

/** A template counts as the kind of file that it makes. */
export function kindOf(path: string, text: string): FileKind {
  if (RECORDED_DATA.test(path)) return "data";
  const name = posix.basename(path);
  const plain = name.replace(TEMPLATE_SUFFIX, "");
  const known = kindByName(path);
  if (known) return known;
  if (/^#!.{0,80}\b(?:ba|z|k|da)?sh\b/.test(text)) return "shell";
  if ((plain === name ? OPENING_IMPORT : PYTHON_IMPORT).test(text)) return "template";
  if (OPENING_SECTION.test(text)) return "ini";
  return plain === name ? "data" : "foreign";
}

export function kindByName(path: string): FileKind | undefined {
  const plain = posix.basename(path).replace(TEMPLATE_SUFFIX, "");
  return KINDS.find(([pattern]) => pattern.test(plain))?.[1];
}

const SELECTING: readonly FileKind[] = ["toml", "ini", "yaml", "json", "shell", "dockerfile", "make", "patterns"];

/** Whether a file may hold a tool's patterns. One with no suffix may be a shell script. */
export function maySelect(path: string): boolean {
  if (/\.(?:txt|html|js|mo|po)$/.test(path)) return false;
  return SELECTING.includes(kindOf(path, posix.basename(path).includes(".") ? "" : "#!sh")) && isWorthReading(path);
}

/** Files whose patterns may be regular expressions or count from a folder, and so match a path that they do not spell. */
export function holdsExpressions(path: string): boolean {
  return ["toml", "ini", "patterns", "dockerfile"].includes(kindOf(path, "")) || path.includes(".pre-commit-config.");
}
