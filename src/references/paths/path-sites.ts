import type { Resolver } from "../../resolve/resolver.js";
import type { Evidence } from "../reference.js";
import { type Evaluator, frameOf } from "./evaluator.js";
import { type PathExpression, pathExpressions } from "./path-expressions.js";
import { type Component, componentsOf, type PathValue, type Piece, startOf, textsOf, walkFrom } from "./path-value.js";
import { placeRelative } from "./relative-paths.js";

/** A path in Python code, traced to what it reaches. */
export interface PathSite extends PathExpression {
  /** The folder that `names` count from; or the file, if there are none. */
  start: string;
  names: Component[];
  /** The pattern, or the unknown part, that follows the names. */
  rest: string | undefined;
  /** It need not exist if the path has an anchor. */
  target: string;
  evidence: Evidence;
  /** The path is one word of a longer text. */
  isInText: boolean;
}

const PATH_IN_TEXT = /(?<=^|[\s"'`=(,[]|\\[nt]|\*\/)(?:\.\/)?[\w-][\w.-]*(?:\/[\w.-]+)+\.\w+/g;

const sitesByFrame = new WeakMap<Evaluator, readonly PathSite[]>();

export function pathSites(resolver: Resolver, file: string): readonly PathSite[] {
  const frame = frameOf(resolver, file);
  const sites = sitesByFrame.get(frame) ?? sitesIn(frame, resolver, file);
  sitesByFrame.set(frame, sites);
  return sites;
}

function sitesIn(frame: Evaluator, resolver: Resolver, file: string): PathSite[] {
  const traced = (expression: PathExpression) => trace(resolver, file, expression) ?? [];
  const sites = pathExpressions(frame, frame.syntax).flatMap((expression) => {
    const whole = alternativesOf(expression.value).flatMap((value) => traced({ ...expression, value }));
    if (whole.length > 0) return whole;
    return wordsOf(expression)
      .flatMap(traced)
      .map((site) => ({ ...site, isInText: true }));
  });
  // A literal that a variable takes to an anchor counts from there. One that it takes to `open` is beyond doubt.
  const takenBy = (takers: PathSite[]) =>
    new Set(takers.flatMap(({ value }) => value.tail.flatMap(({ start }) => start ?? [])));
  const anchored = takenBy(sites.filter(({ value }) => value.anchor));
  const certain = takenBy(sites.filter(({ evidence }) => evidence === "certain"));
  return sites.filter(
    ({ value, names: [first], evidence }) =>
      value.anchor || !(evidence === "certain" ? anchored : certain).has(first?.piece?.start ?? -1),
  );
}

/** One value for each literal that a loop puts into the path. */
function alternativesOf(value: PathValue): PathValue[] {
  const looped = value.tail.find(({ options }) => options);
  const withOption = (option: Piece) =>
    value.tail.map((piece) => (piece === looped ? { ...option, operand: undefined, isItem: true } : piece));
  return looped?.options?.map((option) => ({ ...value, tail: withOption(option) })) ?? [value];
}

function trace(resolver: Resolver, file: string, expression: PathExpression): PathSite | undefined {
  const { value, usage } = expression;
  const site = (start: string, { names, rest }: ReturnType<typeof componentsOf>, evidence: Evidence) => {
    const target = walkFrom(start, textsOf(names));
    return { ...expression, start, names, rest, target, evidence, isInText: false };
  };
  if (value.anchor) return site(startOf(value, value.anchor), componentsOf(value.tail), "certain");

  const placed = placeRelative(resolver.project, file, value, usage);
  return placed && site(placed.start, componentsOf(placed.tail), placed.evidence);
}

/** The paths among the words of a command or a message. */
function wordsOf({ node, value }: PathExpression): PathExpression[] {
  return value.tail.flatMap(({ text, start }) => {
    if (text === undefined || start === undefined || !text.includes("/") || start < node.start || start > node.end)
      return [];
    return [...text.matchAll(PATH_IN_TEXT)].flatMap((match) => {
      if (match[0] === text) return [];
      const word = { text: match[0], start: start + Buffer.byteLength(text.slice(0, match.index)) };
      return [{ node, usage: "other" as const, value: { ...value, tail: [word], isBuilt: false } }];
    });
  });
}
