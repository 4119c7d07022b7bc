import { posix } from "node:path";
import { baseName } from "../../scan/paths.js";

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
const HISTORY_FILE =
  /^(?:(?:old|archived?|v?\d[\d.x]*)[-_])?(?:change[-_]?log|changes|history|news|release[-_]?notes|releases|whats[-_]?new)(?:[-_.](?:v?\d[\w.-]*?|old(?:er)?|archived?|legacy|pre[-_]?v?\d[\w.-]*?))?(?:\.(?:md|rst|txt))?$/i;
const HISTORY_FOLDER =
  /(?:^|\/)(?:change[-_]?logs?(?:\.d)?|changes|history|news(?:fragments|\.d)?|release[-_]?notes|releases?|whats[-_]?new)\/.*\.(?:md|rst|txt)$|(?:^|\/)releasenotes\/notes\//i;
/** What Sphinx, MkDocs, coverage and their like write, and the state of an editor. */
const BUILT_FOLDER =
  /(?:^|\/)(?:_build|_site|htmlcov|\.doctrees|_sources|_modules|build\/(?:html|dirhtml|singlehtml|doctrees|sphinx|latex|man)|[^/]*\.(?:egg|dist)-info|\.ipynb_checkpoints|\.idea)\//;

const GENERATED_TEXT =
  /^\{\s*"pkgtree-baseline":|<meta name="generator" content="(?:Docutils|mkdocs|pdoc|pydoctor|Sphinx|Doxygen|Hugo|Jekyll)|^Search\.setIndex\(|DOCUMENTATION_OPTIONS/;
/** Each marks the folder of a built site. */
const SITE_MARKS = [".buildinfo", "searchindex.js", "search/search_index.json"];

/** False for files that cannot hold a live reference. A changelog's references are history. */
export function isWorthReading(path: string): boolean {
  const name = baseName(path);
  const dot = name.lastIndexOf(".");
  if (dot > 0 && OPAQUE_EXTENSIONS.has(name.slice(dot + 1).toLowerCase()) && !isPageTemplate(path)) return false;
  return !(
    GENERATED_OR_LEGAL.test(name) ||
    HISTORY_FILE.test(name) ||
    HISTORY_FOLDER.test(path) ||
    REQUIREMENTS.test(path) ||
    BUILT_FOLDER.test(path)
  );
}

/** Elsewhere `.pt` is a PyTorch model, which may be huge. */
function isPageTemplate(path: string): boolean {
  return path.endsWith(".pt") && /(?:^|\/)(?:templates?|browser|views|viewlets|skins|tests?)\//.test(path);
}

/** Binary content, anything that a documentation tool built, or the baseline of `check`. */
export function isGenerated(path: string, text: string, exists: (path: string) => boolean): boolean {
  return text.includes("\0") || GENERATED_TEXT.test(text.slice(0, 2000)) || isInBuiltSite(path, exists);
}

/** Some projects build their pages into the folder around the sources, which are still read. */
function isInBuiltSite(path: string, exists: (path: string) => boolean): boolean {
  if (!/\.(?:html?|js|json|xml)$/.test(path)) return false;
  for (let folder = posix.dirname(path); folder !== "." && folder !== "/"; folder = posix.dirname(folder)) {
    if (SITE_MARKS.some((mark) => exists(`${folder}/${mark}`))) return true;
  }
  return false;
}
