import type { Span } from "../source.js";
import type { Expression, Name, Parameters, Statement } from "./syntax.js";

export type Definition = Extract<Statement, { kind: "def" | "class" }>;

class DeferredDefinition {
  private parsed: Definition | undefined;

  constructor(
    readonly kind: Definition["kind"],
    readonly start: number,
    readonly end: number,
    readonly name: Name,
    private parse: (() => Definition | undefined) | undefined,
  ) {}

  get parameters(): Parameters {
    const { whole } = this;
    return whole?.kind === "def" ? whole.parameters : { each: [], names: [], defaults: [], annotations: [] };
  }

  get decorators(): readonly Expression[] {
    return this.whole?.decorators ?? [];
  }

  get typeParameters(): Name[] | undefined {
    return this.whole?.typeParameters;
  }

  get bases(): Expression[] {
    const { whole } = this;
    return whole?.kind === "class" ? whole.bases : [];
  }

  get body(): Statement[] {
    return this.whole?.body ?? [];
  }

  private get whole(): Definition | undefined {
    this.parsed ??= this.parse?.();
    this.parse = undefined;
    return this.parsed;
  }
}

/** A function or class of which all but the name is parsed when first read. It is empty if `parse` gives nothing. */
export function deferredDefinition(
  kind: Definition["kind"],
  { start, end }: Span,
  name: Name,
  parse: (() => Definition | undefined) | undefined,
): Definition {
  return new DeferredDefinition(kind, start, end, name, parse);
}
