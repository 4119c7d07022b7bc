import type { Edit } from "../../../formats/edit.js";
import type { Call, Expression } from "../../../python/parser/syntax.js";
import type { PythonFile } from "../../../python/python-file.js";
import type { Span } from "../../../python/source.js";
import type { PathSite } from "../../../references/paths/path-sites.js";
import type { Climb, PathValue } from "../../../references/paths/path-value.js";
import { spellOsPath } from "./os-path.js";
import { quoted } from "./respell-tail.js";

/* Only what stands around an anchor is edited, since the anchor itself may be renamed as a use of a module. */

export function surround({ start, end }: Span, before: string, after: string): Edit[] {
  const closing = { start: end, end, text: after };
  return before ? [{ start, end: start, text: before }, closing] : [closing];
}

/** The edits that make a path climb `change` steps more, or fewer. */
export function respellClimbs({ climbs, base }: PathValue, change: number, facts: PythonFile): Edit[] | undefined {
  if (change === 0) return [];
  const indexed = climbs.findLast(({ form, count }) => form === "parents" && count + change > 0);
  if (indexed?.node.kind === "subscript") {
    const { start, end } = indexed.node.index;
    return [{ start, end, text: String(indexed.count + change - 1) }];
  }
  if (change < 0) {
    const dropped = climbs.filter(({ form }) => form === "dirname" || form === "parent").slice(change);
    const edits = dropped.flatMap((step) => unwrap(step, facts) ?? []);
    return edits.length === -change * 2 ? edits.filter(({ start, end }) => start < end) : undefined;
  }
  const last = climbs.at(-1);
  const node = last?.form === "with_name" ? last.inner : (last?.node ?? base?.node);
  if (!node) return undefined;
  if (last ? last.form !== "dirname" && last.form !== "split" : base?.type === "Path")
    return wrapped(node, "", ".parent".repeat(change));
  const own = last?.form === "dirname" ? (last.node as Call).callee : undefined;
  const { text, edits } = own
    ? { text: facts.source.slice(own.start, own.end), edits: [] }
    : spellOsPath(facts, "dirname", node.start);
  return [...edits, ...surround(node, `${text}(`.repeat(change), ")".repeat(change))];
}

function wrapped(node: Expression, before: string, after: string): Edit[] {
  return node.kind === "operation" ? surround(node, `${before}(`, `)${after}`) : surround(node, before, after);
}

function unwrap({ form, node, inner }: Climb, { source }: PythonFile): Edit[] | undefined {
  const [before, after] = [source.slice(node.start, inner.start), source.slice(inner.end, node.end)];
  const isPlain =
    form === "parent" ? before === "" && /^\s*\.\s*parent$/.test(after) : /^[\w.]+\(\s*[\s,]*\)$/.test(before + after);
  const removed = [
    { start: node.start, end: inner.start, text: "" },
    { start: inner.end, end: node.end, text: "" },
  ];
  return isPlain ? removed : undefined;
}

/** The edits that put names straight after the anchor and its climbs. */
export function descend(site: PathSite, names: readonly string[], facts: PythonFile): Edit[] | undefined {
  const { base, climbs } = site.value;
  if (!base || climbs.at(-1)?.form === "with_name") return undefined;
  const literals = names.map((name) => quoted(site, name, facts.source));
  if (base.isJoined) return surround(base.node, "", `, ${literals.join(", ")}`);
  if (base.type === "Path") {
    const isOwner = /^\s*\./.test(facts.source.slice(base.node.end, base.node.end + 80));
    return surround(base.node, "", isOwner ? `.joinpath(${literals.join(", ")})` : ` / ${literals.join(" / ")}`);
  }
  const { text, edits } = spellOsPath(facts, "join", base.node.start);
  return [...edits, ...surround(base.node, `${text}(`, `, ${literals.join(", ")})`)];
}
