import { widthOf } from "../wrapping/width.js";
import { codeOf, type Entry, headOf, isStar, memberText } from "./entries.js";
import type { ImportLayout } from "./sorter.js";

/** The white space of a place in a file. */
export interface Spacing {
  indent: string;
  /** One level more. */
  step: string;
}

const comments = (texts: readonly string[]) => texts.map((text) => `  ${text}`).join("");

/** The lines of an import statement, without the indentation of its block. */
export function layOut(entry: Entry, layout: ImportLayout, { indent, step }: Spacing): string[] {
  const { members } = entry;
  const room = layout.width - widthOf(indent);
  const own = members.flatMap(({ above, beside }) => [...above, ...beside]);
  const all = comments([...entry.beside, ...own]);
  const line = codeOf(entry) + all;
  if (entry.from === undefined || isStar(entry)) return [line];
  const hasInnerComments = own.length > 0 && (members.length > 1 || members.some(({ above }) => above.length > 0));
  const isForced = layout.isForced(entry);
  if (!hasInnerComments && !isForced && widthOf(line) <= room) return [line];

  const head = headOf(entry);
  const names = members.map(memberText);
  const comma = layout.trailingComma ? "," : "";
  if (layout.mode === "hanging" || hasInnerComments || (isForced && entry.hasTrailingComma)) {
    const inner = members.flatMap((member, index) => [
      ...member.above,
      memberText(member) +
        (index < members.length - 1 ? "," : comma) +
        (hasInnerComments ? comments(member.beside) : ""),
    ]);
    return [`${head}(${hasInnerComments ? comments(entry.beside) : all}`, ...inner.map((text) => step + text), ")"];
  }
  if (layout.mode === "noqa") return [/noqa/i.test(all) ? line : `${line}  # NOQA`];
  if (members.length === 1 && !isForced && (layout.mode === "grid" || layout.mode === "vertical")) {
    return layout.usesBrackets
      ? [`${head}(${all}`, `${step}${names[0]}${comma})`]
      : [`${head}\\`, step + names[0] + all];
  }
  const aligned = " ".repeat(head.length + 1);
  const withComments = ([first, ...rest]: string[]) => [first + all, ...rest];
  const hangingGrid = (closing: string) => [`${head}(${all}`, ...filled(names, step, step, room, comma + closing)];
  switch (layout.mode) {
    case "vertical":
      return withComments(filled(names, `${head}(`, aligned, 0, `${comma})`));
    case "grid": {
      const lines = withComments(filled(names, `${head}(`, aligned, room, `${comma})`, widthOf(all)));
      return lines.every((text) => widthOf(text) <= room) ? lines : hangingGrid(")");
    }
    case "backslash": {
      const lines =
        widthOf(head + names[0]) > room - 3
          ? [head.trimEnd(), ...filled(names, step, step, room - 2, ",")]
          : filled(names, head, step, room - 2, ",");
      return lines.map((text, index) => (index < lines.length - 1 ? `${text} \\` : text.slice(0, -1) + all));
    }
    case "hanging-grid":
      return hangingGrid(")");
    case "grouped-grid":
      return [...hangingGrid(""), ")"];
  }
}

/** As many names on each line as fit. The first line keeps `reserved` columns for a comment. */
function filled(
  names: readonly string[],
  opening: string,
  indent: string,
  room: number,
  closing: string,
  reserved = 0,
): string[] {
  const lines: string[] = [];
  for (const [index, name] of names.entries()) {
    const text = name + (index < names.length - 1 ? "," : closing);
    const longer = `${lines.at(-1)} ${text}`;
    if (index > 0 && widthOf(longer) + (lines.length === 1 ? reserved : 0) <= room) lines[lines.length - 1] = longer;
    else lines.push((index === 0 ? opening : indent) + text);
  }
  return lines;
}
