import type { Span } from "./lines.js";

/** A key or a scalar value as written, without its quotes. */
export interface Scalar extends Span {
  text: string;
  quote: string;
  /** The letters before a Python string, as in `u"..."`. */
  prefixLength?: number;
  /** A single line end in it stands for a space, as in most of YAML. */
  isFolded?: boolean;
}

/** A key with its scalar, or with the scalars of its list. Every format is read into a flat list of these. */
export interface Setting {
  /** From the outermost table or section. Positions in lists are left out. */
  keys: Scalar[];
  values: Scalar[];
  /** The whole value, brackets and quotes included. */
  span: Span;
  isList: boolean;
}

/** Deeper structure is not read. */
export const MAX_NESTING = 64;

/** For a library's parser, which has no such limit but the stack. */
export function unlessTooDeep<Tree>(parse: () => Tree): Tree | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function scalarAt(text: string, span: Span, quote = ""): Scalar {
  return { start: span.start, end: span.end, text: text.slice(span.start, span.end), quote };
}

/** The keys in the one spelling that tables of known settings use: lower case, with `-` for `_`. */
export function keyNames(setting: Setting): string[] {
  return setting.keys.map((key) => key.text.toLowerCase().replaceAll("_", "-"));
}

export function findSetting(settings: Setting[], path: string): Setting | undefined {
  return settings.find((setting) => keyNames(setting).join(".") === path);
}

export function settingsUnder(settings: Setting[], path: string): Setting[] {
  return settings.filter((setting) => keyNames(setting).join(".").startsWith(`${path}.`));
}
