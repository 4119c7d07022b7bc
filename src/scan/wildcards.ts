const TOKEN = /\\.|\[[!^]?\]?(?:\[:[a-z]+:\]|\\.|[^\]\\])*\]|\*+|./gs;
const NAMED_CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  digit: "0-9",
  lower: "a-z",
  space: "\\s",
  upper: "A-Z",
  xdigit: "0-9a-fA-F",
};

let groupCount = 0;

function escaped(char: string): string {
  return /[\w/]/.test(char) ? char : char.replace(/[ -~]/, "\\$&");
}

function classSource(token: string): string {
  const [, negation, members = ""] = /^\[([!^]?)(.*)\]$/s.exec(token) ?? [];
  const source = members.replace(/\[:([a-z]+):\]|\\?(.)(?:-\\?(.))?/gs, (_, name, low, high) => {
    if (name) return NAMED_CLASSES[name] ?? "";
    return high > low ? `${escaped(low)}-${escaped(high)}` : escaped(low);
  });
  return `[${negation ? "^" : ""}${source}]`;
}

/** `*`, `?` and `[...]` as a regular expression, in which `any` stands for one character. */
function nameSource(pattern: string, any: string): string {
  const pieces = [""];
  for (const token of pattern.match(TOKEN) ?? []) {
    if (token[0] === "*") pieces.push("");
    else if (token === "?") pieces[pieces.length - 1] += any;
    else if (token[0] === "[" && token.length > 1) pieces[pieces.length - 1] += `(?=${any})${classSource(token)}`;
    else pieces[pieces.length - 1] += escaped(token.slice(-1));
  }
  // Only the last star may give characters back, so that the time stays polynomial, as in Python's fnmatch.
  return pieces.reduce((source, piece, index) => {
    if (index === pieces.length - 1) return `${source}${any}*${piece}`;
    const group = `g${groupCount++}`;
    return `${source}(?=(?<${group}>${any}*?${piece}))\\k<${group}>`;
  });
}

/** A glob over paths, where `**` spans folders. With `skipsHidden`, no wildcard matches a leading dot. */
export function pathSource(pattern: string, skipsHidden = false): string {
  const visible = skipsHidden ? "(?!\\.)" : "";
  const folders = `(?:${visible}[^/]+/)*`;
  const names = pattern.split("/").filter((name, index, all) => name !== "**" || all[index + 1] !== "**");
  const sources = names.map((name, index) => {
    const isLast = index === names.length - 1;
    if (name === "**") return isLast ? `${folders}${visible}[^/]+` : folders;
    return (name[0] === "." ? "" : visible) + nameSource(name, "[^/]") + (isLast ? "" : "/");
  });
  return sources.join("");
}

/** Python's `fnmatch`, whose wildcards match dots and slashes too. */
export function fnmatchSource(pattern: string): string {
  return nameSource(pattern, ".");
}

/** Matches a whole text against any of some sources. */
export function anyOf(sources: readonly string[], ignoresCase = false): RegExp {
  return new RegExp(sources.length > 0 ? `^(?:${sources.join("|")})$` : "(?!)", ignoresCase ? "is" : "s");
}

/** A path as a pattern that matches nothing else. */
export function literalPattern(path: string): string {
  return path.replace(/[*?[]/g, "[$&]");
}
