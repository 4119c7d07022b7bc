const TAB_WIDTH = 4;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{1f300}-\u{1faff}]/gu;

/** The columns that a line takes, as linters count them. */
export function widthOf(line: string): number {
  if (/^[ -~]*$/.test(line)) return line.length;
  return [...line.replaceAll("\t", " ".repeat(TAB_WIDTH)).replace(WIDE, "  ")].length;
}

/** Formatters and ruff do not count a comment that speaks to a tool. */
export function withoutPragma(line: string): string {
  return line.replace(/\s+#\s*(?:noqa|type:|pyright:|pylint:|flake8:|ruff:|isort:|nosec).*$/i, "");
}
