const wordSet = (text: string): ReadonlySet<string> => new Set(text.split(" "));

/** English and Python words that every subject shares. */
const EMPTY_WORDS = wordSet(
  "about above after again all also always an and another any are args around as assert async at available await based " +
    "be because been before being below between both break but by can cannot class classes cls com common contain " +
    "containing contains continue def define defined defines del do does each either elif else etc even every example " +
    "except false few finally following for from function functions general generic given global has have here how " +
    "however if implement implementation implementations implemented implementing implements import in include " +
    "including instead into is isinstance it its just kwargs lambda len like made make many may might misc module " +
    "modules more most much must need needed new no non none nonlocal not note now of on one only or org other others " +
    "our out over own package pass per provide provided provides providing py python raise rather related return " +
    "returns same see self several shall should similar simple since so some such support supported supports than that " +
    "the their them then there these they this those through to too true try two under up upon use used useful uses " +
    "using various very via was way we well were what when where whether which while who will with within without " +
    "would www yield you your",
);

const WORD = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+/gu;
const LONGEST_WORD = 30;

/** The words of prose or of identifiers, in lower case: `parseHTTPHeader_v2` has parse, http and header. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? [])
    .map((word) => word.toLowerCase())
    .filter((word) => word.length > 1 && word.length <= LONGEST_WORD && !EMPTY_WORDS.has(word));
}

/** One key for parse, parser, parsers and parsing. It need not be a word. */
export function stemOf(word: string): string {
  if (word.length <= 3) return word;
  const singular = word.replace(/ies$/, "y").replace(/(?<![siu])s$/, "");
  const stem = singular.replace(/(?<=.{4})(?:ing|ion|er|or|ed|e)$/, "");
  return stem.replace(/(?<=.{2})([gnpt])\1$/, "$1").replace(/y$/, "i");
}

/**
 * Splits a run-together name by the project's own vocabulary: `tarfile` is tar and file where both are written
 * on their own. `frequency` says in how many modules a word is.
 */
export function splitCompound(word: string, frequency: (word: string) => number): string[] {
  let best: string[] = [];
  let bestScore = 0;
  for (let cut = 3; cut <= word.length - 3; cut++) {
    const parts = [word.slice(0, cut), word.slice(cut)];
    const score = parts.reduce((product, part) => product * frequency(part), 1);
    if (score > bestScore) [best, bestScore] = [parts, score];
  }
  // A word that is commoner than its parts, as `format` is than `mat`, is no compound.
  return Math.sqrt(bestScore) > frequency(word) / 2 && !/^(?:ing|ion|ers?|ors?)$/.test(best[1] ?? "") ? best : [];
}

/** True of too many groups to name any. */
const VAGUE = new Set(
  (
    "lib library util utility utilities helper tool base basic object file code data value name interface routine " +
    "method get set init call create internal standard main core work handle handling operation number line list " +
    "stuff thing part information info version default result item key str int obj attr arg param test read write " +
    "print tuple dict sys open round mode start end make add new run next first last index size func kwd ret " +
    "author copyright license licence todo note deprecated api public private specific custom multi sub load find " +
    "allow generally making pep rfc instance argument parameter attribute"
  )
    .split(" ")
    .map(stemOf),
);

export function isVague(stem: string): boolean {
  return VAGUE.has(stem);
}

/** A word that ends as a plural does is left alone. */
export function pluralOf(word: string): string {
  if (/[^siu]s$|ing$|data$/.test(word)) return word;
  return /(?:s|x|ch|sh)$/.test(word) ? `${word}es` : `${word.replace(/(?<![aeiou])y$/, "ie")}s`;
}
