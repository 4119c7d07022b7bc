import type { Expression } from "../../python/parser/syntax.js";
import type { Code, Place } from "./code.js";
import type { CodeBase } from "./code-base.js";
import { Composer } from "./compose.js";
import { toAnyField } from "./fields.js";
import { Meanings } from "./meanings.js";
import type { Shape } from "./shape.js";
import { step } from "./steps.js";
import type { Carrier, Ending, Landmarks, Manner, Trail } from "./trail.js";

/** A search that has come by this many expressions gives up. */
const MOST_STEPS = 1500;

/** Follows a string forward, through constants, containers, attributes, parameters and returns, to where it is used. */
export class Flow<Role> {
  readonly meanings: Meanings;
  readonly composer: Composer;
  private readonly landmarks: Landmarks<Role>;

  constructor(
    readonly base: CodeBase,
    landmarksOf: (meanings: Meanings) => Landmarks<Role>,
  ) {
    this.meanings = new Meanings(base);
    this.composer = new Composer(this.meanings);
    this.landmarks = landmarksOf(this.meanings);
  }

  /** The nearest endings come first. */
  from(start: Place, manner: Manner, shape: Shape = []): Ending<Role>[] {
    return this.search(manner, (trail) => trail.go(carrierAt(start), start.node, shape));
  }

  /** From wherever an attribute or key of a name is read. `near` is any place of the project. */
  fromField(near: Place, name: string, manner: Manner, shape: Shape): Ending<Role>[] {
    return this.search(manner, (trail) => toAnyField({ ...trail, isLoose: true }, carrierAt(near), name, shape));
  }

  private search(manner: Manner, begin: (trail: Trail) => void): Ending<Role>[] {
    const { base, meanings, composer, landmarks } = this;
    const endings: Ending<Role>[] = [];
    const pending: Carrier[] = [];
    const seen = new Map<Expression | undefined, Set<string>>();
    const isFirstAt = (node: Expression | undefined, key: string) => {
      const keys = seen.get(node) ?? new Set();
      seen.set(node, keys);
      return keys.size < keys.add(key).size;
    };
    const arrives = (at: Carrier, position: ReturnType<Landmarks<Role>["under"]>) => {
      if (position) endings.push({ kind: "position", at, role: position.role, call: position.call });
      // The name of a data file stands for its data, and `open` is only the first step of that.
      return position !== undefined && !position.goesOn && !(manner.isData && at.shape.length > 0);
    };
    const trail: Trail = {
      ...manner,
      base,
      meanings,
      composer,
      go(from, node, shape, changes) {
        const next = shape && { ...from, ...changes, node, shape };
        if (next && isFirstAt(node, keyOf(next))) pending.push(next);
      },
      end(ending) {
        if (!ending.at.isAlike) endings.push(ending);
      },
      endsIn: (at: Carrier, code: Code, target: Expression) => arrives(at, landmarks.inTarget(at, code, target)),
      isFirst: (key) => isFirstAt(undefined, key),
    };
    begin(trail);
    for (const [count, at] of pending.entries()) {
      if (count >= MOST_STEPS) return [...endings, { kind: "lost", at }];
      const parent = at.code.parentOf(at.node);
      if (parent && !arrives(at, landmarks.under(at, parent, manner.isLoose))) step(trail, at, parent);
    }
    return endings;
  }
}

function carrierAt({ code, node }: Place): Carrier {
  return { code, node, shape: [], calls: [], prefix: "", text: code.constant(node), cut: undefined, isAlike: false };
}

function keyOf({ shape, calls, prefix, cut, isAlike }: Carrier): string {
  return JSON.stringify([shape, calls.at(-1)?.node.start, prefix, cut, isAlike]);
}
