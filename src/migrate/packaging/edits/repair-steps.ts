import { lineEndOf } from "../../../formats/lines.js";
import type { Scalar } from "../../../formats/setting.js";
import { BuildFile, type Option } from "../../../scan/builds/build-file.js";
import { inserted, outerSpan, replaced, withMemberAfter, withMemberBefore, withoutMember } from "./list-members.js";
import { literalIn, withNewSetting } from "./new-settings.js";

/** One change to a build's file. It gives the new text, or undefined if the file's syntax leaves no way. */
export interface Step {
  path: string;
  apply(file: BuildFile): string | undefined;
}

/** Changes that only help together. */
export type Repair = Step[];

export function setList(option: Option, values: readonly string[]): Repair {
  const wanted = [...new Set(values)];
  const surplus = option.values.filter((value) => !wanted.includes(value));
  const missing = wanted.filter((value) => !option.values.includes(value));
  const step = (apply: (present: Option) => string | undefined) => stepOn(option, apply);
  if (surplus.length + missing.length === 0) return [];
  if (!option.setting) return [step(({ file, keys }) => withNewSetting(file, keys, listLiteral(file, wanted)))];
  return [
    ...missing.map((value, index) => step((present) => withItem(present, value, surplus[index]))),
    ...surplus.slice(missing.length).map((value) => step((present) => withoutItem(present, value))),
  ];
}

export function addTo(option: Option, values: readonly string[]): Repair {
  return setList(option, [...option.values, ...values]);
}

export function setText(option: Option, value: string | boolean): Repair {
  if (option.values.join() === String(value)) return [];
  return [
    stepOn(option, ({ file, keys, setting }) => {
      const literal = typeof value === "string" ? literalIn(file, value) : String(value);
      if (!setting) return withNewSetting(file, keys, literal);
      // In an INI file the value starts right after the equals sign.
      return replaced(file.text, setting.span, (file.text[setting.span.start] === " " ? " " : "") + literal);
    }),
  ];
}

export function addLines(path: string, lines: readonly string[]): Repair {
  const apply = ({ text }: BuildFile) => {
    const end = lineEndOf(text);
    return text + (text === "" || text.endsWith(end) ? "" : end) + lines.join(end) + end;
  };
  return lines.length > 0 ? [{ path, apply }] : [];
}

/** The new text of each file that a repair changes. */
export function applyRepair(repair: Repair, textOf: (path: string) => string): Map<string, string> | undefined {
  const texts = new Map<string, string>();
  for (const { path, apply } of repair) {
    const text = apply(new BuildFile(path, texts.get(path) ?? textOf(path)));
    if (text === undefined) return undefined;
    texts.set(path, text);
  }
  return texts;
}

/** An earlier step may have shifted the setting, so it is looked up anew. */
function stepOn({ file, keys }: Option, apply: (present: Option) => string | undefined): Step {
  return { path: file.path, apply: (present) => apply(present.option("", ...keys)) };
}

function listLiteral(file: BuildFile, values: string[]): string {
  const items = values.map((value) => literalIn(file, value)).join(", ");
  return file.format === "ini" ? items : `[${items}]`;
}

/** The items that stand in the list itself, and not in a later `append`. */
function ownItems({ setting, items }: Option): Scalar[] {
  return items.filter(({ start, end }) => setting && start >= setting.span.start && end <= setting.span.end);
}

function withItem(option: Option, value: string, old: string | undefined): string | undefined {
  const { file, setting, values } = option;
  const items = ownItems(option);
  const [first, last] = [items[0], items.at(-1)];
  const literal = first?.quote && !/["'\\]/.test(value) ? first.quote + value + first.quote : literalIn(file, value);
  const outdated = option.items.find(({ text }) => text === old);
  if (outdated) return replaced(file.text, outerSpan(outdated), literal);
  if (!setting) return undefined;
  if (file.format !== "ini" && !setting.isList) {
    const isOneString = first && items.length === values.length && values.length === 1 && !setting.isComputed;
    const isWhole = isOneString && outerSpan(first).start === setting.span.start;
    return isWhole
      ? replaced(file.text, setting.span, `[${file.text.slice(setting.span.start, setting.span.end)}, ${literal}]`)
      : undefined;
  }
  if (!last)
    return file.format === "ini"
      ? inserted(file.text, setting.span.start, ` ${literal}`)
      : inserted(file.text, setting.span.start + 1, literal + (file.text[setting.span.start] === "(" ? "," : ""));
  // Where a pattern takes another back, the order matters.
  const isSorted =
    ![...values, value].some((text) => text.startsWith("!")) && values.join() === values.toSorted().join();
  const next = isSorted ? items.find(({ text }) => text > value) : undefined;
  return next ? withMemberBefore(file, outerSpan(next), literal) : withMemberAfter(file, outerSpan(last), literal);
}

function withoutItem(option: Option, value: string): string | undefined {
  const { file, setting } = option;
  const items = ownItems(option);
  const item = items.find(({ text }) => text === value);
  if (!item || !setting || (file.format !== "ini" && !setting.isList)) return undefined;
  const text = withoutMember(file, outerSpan(item));
  if (file.format !== "python" || file.text[setting.span.start] === "[" || items.length !== 2) return text;
  // A tuple of one needs its comma.
  const other = outerSpan(items.find((each) => each !== item) ?? item);
  return replaced(file.text, setting.span, `(${file.text.slice(other.start, other.end)},)`);
}
