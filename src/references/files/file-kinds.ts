import { posix } from "node:path";

export type FileKind =
  | "toml"
  | "ini"
  | "yaml"
  | "json"
  | "markdown"
  | "rest"
  | "notebook"
  | "shell"
  | "make"
  | "manifest"
  | "patterns"
  | "foreign"
  | "data";

/** The first pattern that fits a file's name decides. */
const KINDS: [name: RegExp, kind: FileKind][] = [
  [/^MANIFEST\.in$/, "manifest"],
  [/^(?:\.gitignore|\.gitattributes|\.dockerignore|CODEOWNERS)$/, "patterns"],
  [/\.ipynb$/, "notebook"],
  [/\.toml$|^Pipfile$/, "toml"],
  [/\.ya?ml$/, "yaml"],
  [/\.jsonc?$/, "json"],
  [/\.(?:ini|cfg|conf|service|desktop)$|^\.?(?:coveragerc|flake8|pylintrc|importlinter)$/, "ini"],
  [/\.(?:md|mdx|markdown|qmd|rmd)$/i, "markdown"],
  [/^(?:CMakeLists\.txt|meson\.build|BUILD(?:\.bazel)?)$/, "foreign"],
  [/\.(?:rst|rest|txt|doctest)$|^(?:README|INSTALL|CONTRIBUTING|HACKING|USAGE)$/i, "rest"],
  [/^(?:GNU)?makefile(?:\.|$)|\.(?:mk|just)$|^\.?justfile$/i, "make"],
  [/(?:^|\.)(?:Dockerfile|Containerfile|Procfile|Jenkinsfile|crontab|cron|env|envrc|flaskenv)(?:[.-]|$)/i, "shell"],
  [/\.(?:sh|bash|zsh|ksh|fish|bat|cmd|ps1|slurm|sbatch)$/, "shell"],
  [
    /\.(?:[cm]?[jt]sx?|vue|svelte|[ch](?:c|pp|xx)?|cu|rs|go|java|kt|cs|rb|php|lua|pl|r|jl|html?|jinja2?|j2|tex)$/i,
    "foreign",
  ],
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
  /^(?:change[-_]?log|changes|history|news|release[-_]?notes|releases|whats[-_]?new)(?:[-_.]v?\d[\w.-]*?)?(?:\.(?:md|rst|txt))?$/i;
const HISTORY_FOLDER =
  /(?:^|\/)(?:change[-_]?logs?(?:\.d)?|changes|history|news(?:fragments|\.d)?|release[-_]?notes|releases?|whats[-_]?new)\/.*\.(?:md|rst|txt)$/i;

/** False for files that cannot hold a live reference. A changelog's references are history. */
export function isWorthReading(path: string): boolean {
  const name = posix.basename(path);
  return !(
    OPAQUE_EXTENSIONS.has(posix.extname(name).slice(1).toLowerCase()) ||
    GENERATED_OR_LEGAL.test(name) ||
    HISTORY_FILE.test(name) ||
    HISTORY_FOLDER.test(path) ||
    REQUIREMENTS.test(path) ||
    /\.(?:egg|dist)-info\/|\.ipynb_checkpoints\//.test(path)
  );
}

/** Files that may need a new package added, although they mention no moved name. */
export function isPackagingFile(path: string): boolean {
  return ["pyproject.toml", "setup.cfg", "MANIFEST.in"].includes(posix.basename(path));
}

export function kindOf(path: string, text: string): FileKind {
  if (RECORDED_DATA.test(path)) return "data";
  const name = posix.basename(path);
  const plain = name.replace(/\.(?:example|sample|template|tmpl|dist)$/, "");
  const known = KINDS.find(([pattern]) => pattern.test(plain))?.[1];
  return known ?? (/^#!.{0,80}\b(?:ba|z|k|da)?sh\b/.test(text) ? "shell" : "data");
}
