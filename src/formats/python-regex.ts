const PIECE = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?P<|\(\?P=\w+\)|#.*|\s/g;
const SPELLED_OTHERWISE: Record<string, string> = { "\\A": "^", "\\Z": "$", "\\z": "$", "(?P<": "(?<" };

/** A pattern of Python's `re` as one of JavaScript's. Undefined if it is invalid, or uses what JavaScript lacks. */
export function pythonRegex(pattern: string, isAnchored = false): RegExp | undefined {
  const [opening = "", flags = ""] = /^\s*\(\?([aimsux]+)\)/.exec(pattern) ?? [];
  const isVerbose = flags.includes("x");
  const source = pattern
    .slice(opening.length)
    .trimEnd()
    .replace(PIECE, (piece) => {
      if (piece.startsWith("(?P=")) return `\\k<${piece.slice(4, -1)}>`;
      if (piece.startsWith("(?#") || (isVerbose && /^[\s#]/.test(piece))) return "";
      return SPELLED_OTHERWISE[piece] ?? piece;
    });
  try {
    return new RegExp(isAnchored ? `^(?:${source})` : source, flags.includes("i") ? "i" : "");
  } catch {
    return undefined;
  }
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|# ]/g, "\\$&");
}
