/** One level of a container around a string. A missing `index` or `key` means any. */
export type Step =
  { in: "item"; index?: number | undefined } | { in: "key" } | { in: "value"; key?: string | undefined };

/** Where in a value the string lies, outermost first. It is empty for the string itself. */
export type Shape = readonly Step[];

export const ITEM: Step = { in: "item" };
export const KEY: Step = { in: "key" };

const DEEPEST = 6;

export function inside(step: Step, shape: Shape): Shape | undefined {
  return shape.length < DEEPEST ? [step, ...shape] : undefined;
}

/** What iterating gives. */
export function iterated([first, ...rest]: Shape): Shape | undefined {
  return first && first.in !== "value" ? rest : undefined;
}

/** What a subscript gives. `at` is undefined when it is not known. */
export function lookedUp([first, ...rest]: Shape, at: string | number | undefined): Shape | undefined {
  if (first?.in === "item") {
    const mayBeThere = typeof at !== "string" && (at === undefined || (first.index ?? at) === at);
    return mayBeThere ? rest : undefined;
  }
  return first?.in === "value" && (at === undefined || (first.key ?? at) === at) ? rest : undefined;
}

function listOf(shape: Shape | undefined): Shape | undefined {
  return shape && inside(ITEM, shape);
}

function pairsOf(index: number, shape: Shape | undefined): Shape | undefined {
  return listOf(shape && inside({ in: "item", index }, shape));
}

/** What `dict()` makes of a mapping or of pairs. */
export function asMapping(shape: Shape): Shape | undefined {
  const [first, second, ...rest] = shape;
  if (first?.in !== "item") return first && shape;
  return second?.in === "item" ? [second.index === 0 ? KEY : { in: "value" }, ...rest] : undefined;
}

const SAME_TEXT = /^(?:[lr]?strip|lower|casefold|replace|(?:en|de)code|remove(?:pre|suf)fix|format|substitute)$/;

/** What a method of a string or a built-in container returns. */
export function afterMethod(shape: Shape, name: string, at: string | number | undefined): Shape | undefined {
  const [first, ...rest] = shape;
  if (!first) {
    if (/^(?:split|partition)$/.test(name)) return [{ in: "item", index: 0 }];
    if (/^(?:rsplit|rpartition|splitlines)$/.test(name))
      return [name === "splitlines" ? ITEM : { in: "item", index: 0 }];
    return SAME_TEXT.test(name) ? shape : undefined;
  }
  if (/^(?:get|pop|setdefault|popleft)$/.test(name)) return lookedUp(shape, at);
  if (/^(?:copy|union|difference)$/.test(name)) return shape;
  if (first.in === "item") return undefined;
  if (/^(?:iter)?items$/.test(name)) return pairsOf(first.in === "key" ? 0 : 1, rest);
  return (first.in === "key" ? /^(?:iter)?keys$/ : /^(?:iter)?values$/).test(name) ? listOf(rest) : undefined;
}

type Passing = (shape: Shape, position: number | undefined, keyword: string | undefined) => Shape | undefined;

const same: Passing = (shape, position) => (position === 0 ? shape : undefined);
const relisted: Passing = (shape) => listOf(iterated(shape));
const mapping: Passing = (shape, _, key) => (key ? inside({ in: "value", key }, shape) : asMapping(shape));

/** The functions that hand an argument on in their result, by their last name. */
const PASSING: [RegExp, Passing][] = [
  [/^(?:list|tuple|set|frozenset|sorted|reversed|iter|filter|deque|chain)$/, relisted],
  [/^(?:dict|OrderedDict|defaultdict|ChainMap|MappingProxyType|ImmutableDict|frozendict)$/, mapping],
  [/^(?:str|unicode|intern|copy|deepcopy|dedent|cleandoc|escape|compile|quote|Template|force_str)$/, same],
  [/^(?:cast|getenv)$/, (shape, position) => (position === 1 ? shape : undefined)],
  [/^getattr$/, (shape, position) => (position === 2 ? shape : undefined)],
  [/^(?:next|choice)$/, (shape, position) => (position === 0 ? iterated(shape) : shape)],
  [/^enumerate$/, (shape) => pairsOf(1, iterated(shape))],
  [/^(?:zip|product)$/, (shape, position) => pairsOf(position ?? 0, iterated(shape))],
  [/^fromkeys$/, (shape, position) => (position === 0 && shape[0] ? [KEY, ...shape.slice(1)] : undefined)],
  [/^param$/, (shape, index) => (index === undefined ? undefined : inside({ in: "item", index }, shape))],
];

export function passingOf(name: string): Passing | undefined {
  return PASSING.find(([pattern]) => pattern.test(name))?.[1];
}
