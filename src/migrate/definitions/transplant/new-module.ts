import type { Outline } from "../../../python/outline/outline.js";

const LEGAL = /copyright|licen[sc]e|SPDX/i;
const FILE_PRAGMA =
  /^#.*coding[:=]|^#\s*(?:(?:ruff|flake8): ?noqa|mypy:|pyright:|pylint: ?(?:disable|skip)|type: ?ignore)/;

/** What a new module takes from the head of the one that it is split from: legal notices, and comments for tools. */
export function headerLike({ source, blocks, facts }: Outline, module: string): Buffer {
  const [first, second] = blocks;
  const docstring = first?.kind === "docstring" ? first : undefined;
  const commentsIn = (start: number, end = source.bytes.length) =>
    source
      .slice(start, end)
      .replace(/\r\n?/g, "\n")
      .split(/\n\s*\n/)
      .map((paragraph) => paragraph.split("\n").filter((line) => line.startsWith("#") && !line.startsWith("#!")))
      .map((lines) => (LEGAL.test(lines.join()) ? lines : lines.filter((line) => FILE_PRAGMA.test(line))))
      .flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : []));
  const below = docstring ? commentsIn(docstring.end, second?.statements[0].start) : [];
  // A project whose modules have docstrings may well insist on them.
  const summary = docstring && !facts.path.endsWith(".pyi") ? [`"""Split from ${module}."""\n`] : [];
  const text = [...commentsIn(0, first?.statements[0].start), ...summary, ...below].join("\n");
  const stored = text.replaceAll("\n", source.newlineAt(0));
  return (/coding[:=]/.test(text) && source.store(stored)) || Buffer.from(stored);
}
