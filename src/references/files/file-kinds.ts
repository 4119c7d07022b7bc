import { posix } from "node:path";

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
  [/^(?:CMakeLists\.txt|meson\.build|BUILD(?:\.bazel)?)$/, "foreign"],
  [/\.(?:rst|rest|txt|doctest)$|^(?:README|INSTALL|CONTRIBUTING|HACKING|USAGE)$/i, "rest"],
  [/^(?:GNU)?makefile(?:\.|$)|\.(?:mk|just)$|^\.?justfile$/i, "make"],
  [/(?:^|\.)(?:Dockerfile|Containerfile)(?:[._-]|$)/i, "dockerfile"],
  [/(?:^|\.)(?:Procfile|Jenkinsfile|crontab|cron|env|envrc|flaskenv)(?:[.-]|$)/i, "shell"],
  [/\.(?:sh|bash|zsh|ksh|fish|bat|cmd|ps1|slurm|sbatch)$/, "shell"],
  [/\.(?:[cm]?[jt]sx?|vue|svelte|[ch](?:c|pp|xx)?|cu|rs|go|java|kt|cs|rb|php|lua|pl|r|jl|html?|tex)$/i, "foreign"],
];

const OPAQUE_EXTENSIONS: ReadonlySet<string> = new Set(
  `png jpg jpeg gif bmp ico icns webp avif tif tiff svg svgz eps ps psd ai xcf pdf doc docx xls xlsx ppt pptx odt ods odg
   mp3 mp4 m4a wav ogg flac aif aiff au avi mov mkv webm ttf otf woff woff2 eot afm pfb
   zip gz tgz bz2 xz zst lzma 7z rar tar whl egg jar deb rpm dmg iso pyc pyo pyd so dylib dll exe o a lib obj class wasm
   bin dat db sqlite sqlite3 pkl pickle joblib npy npz h5 hdf5 nc mat fits parquet feather arrow pt pth ckpt onnx pb
   safetensors shp shx dbf geojson csv tsv jsonl ndjson po pot mo xlf lock map css scss sass less pem crt cer der key
   log patch diff inv`.split(/\s+/),
);

const GENERATED_OR_LEGAL =
  /[.-]min\.js$|-lock\.(?:json|yaml)$|^pylock\.|^(?:PKG-INFO|RECORD|SOURCES\.txt|\.coverage|\.DS_Store|\.mailmap|go\.sum)$|^(?:LICEN[CS]E|COPYING|AUTHORS|NOTICE)\b/;
const REQUIREMENTS = /(?:^|\/)(?:[\w-]{0,40}(?:requirements|constraints)[\w.-]{0,40}|requirements\/[^/]+)\.(?:txt|in)$/;
const RECORDED_DATA = /(?:^|\/)(?:fixtures|test[-_]?data|snapshots|__snapshots__|cassettes|golden)\//;
const HISTORY_FILE =
  /^(?:(?:old|archived?|v?\d[\d.x]*)[-_])?(?:change[-_]?log|changes|history|news|release[-_]?notes|releases|whats[-_]?new)(?:[-_.](?:v?\d[\w.-]*?|old(?:er)?|archived?|legacy|pre[-_]?v?\d[\w.-]*?))?(?:\.(?:md|rst|txt))?$/i;
const HISTORY_FOLDER =
  /(?:^|\/)(?:change[-_]?logs?(?:\.d)?|changes|history|news(?:fragments|\.d)?|release[-_]?notes|releases?|whats[-_]?new)\/.*\.(?:md|rst|txt)$/i;
/** What Sphinx, MkDocs, coverage and their like write. */
const BUILT_FOLDER =
  /(?:^|\/)(?:_build|_site|htmlcov|\.doctrees|_sources|_modules|build\/(?:html|dirhtml|singlehtml|doctrees|sphinx|latex|man)|[^/]*\.(?:egg|dist)-info|\.ipynb_checkpoints)\//;

const GENERATED_TEXT =
  /^\{\s*"format": "pkgtree-baseline"|<meta name="generator" content="(?:Docutils|mkdocs|pdoc|pydoctor|Sphinx|Doxygen|Hugo|Jekyll)|^Search\.setIndex\(/;

/** False for files that cannot hold a live reference. A changelog's references are history. */
export function isWorthReading(path: string): boolean {
  const name = posix.basename(path);
  return !(
    OPAQUE_EXTENSIONS.has(posix.extname(name).slice(1).toLowerCase()) ||
    GENERATED_OR_LEGAL.test(name) ||
    HISTORY_FILE.test(name) ||
    HISTORY_FOLDER.test(path) ||
    REQUIREMENTS.test(path) ||
    BUILT_FOLDER.test(path)
  );
}

/** Binary content, a page that a documentation tool built, or the baseline of `check`. */
export function isGenerated(text: string): boolean {
  return text.includes("\0") || GENERATED_TEXT.test(text.slice(0, 2000));
}

/** Files that may need a new package added, although they mention no moved name. */
export function isPackagingFile(path: string): boolean {
  return ["pyproject.toml", "setup.cfg", "MANIFEST.in"].includes(posix.basename(path));
}

const TEMPLATE_SUFFIX =
  /[._-](?:example|sample|template|tmpl|tpl|dist|mako|jinja2?|j2|tera|hbs|mustache)$|(?<=\.\w+)\.in$/;
const PYTHON_IMPORT = /^[ \t]*(?:from [\w.]+ import [\w*(]|import [\w.]+(?: as \w+|, [\w., ]+)?[ \t]*$)/m;
/** Python under another name, as in `SConstruct`, `Snakefile` or PyInstaller's `.spec`. */
const OPENING_IMPORT =
  /^\s*(?:#.*[\r\n]\s*(?=\S)|"""[^"]*"""\s*(?=\S)){0,200}(?:from [\w.]+ import [\w*(]|import [\w.]+(?: as \w+|, [\w., ]+)?[ \t]*[\r\n])/;

/** A template counts as the kind of file that it makes. */
export function kindOf(path: string, text: string): FileKind {
  if (RECORDED_DATA.test(path)) return "data";
  const name = posix.basename(path);
  const plain = name.replace(TEMPLATE_SUFFIX, "");
  const known = kindByName(path);
  if (known) return known;
  if (/^#!.{0,80}\b(?:ba|z|k|da)?sh\b/.test(text)) return "shell";
  if ((plain === name ? OPENING_IMPORT : PYTHON_IMPORT).test(text)) return "template";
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
