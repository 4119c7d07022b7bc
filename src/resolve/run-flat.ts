/** A computation that yields a query whenever it would call itself, and is resumed with the answer. */
export type Step<Query, Answer, Result = Answer> = Generator<Query, Result, Answer>;

export interface Recursion<Query, Answer> {
  start(query: Query): Step<Query, Answer>;
  /** A query is identified by a table and a key in it. */
  tableOf(query: Query): object;
  keyOf(query: Query): string;
  /** Answers that hold whichever query came first. They are kept between runs. */
  known: Map<object, Map<string, Answer>>;
  onCycle(query: Query): Answer;
}

/** Runs a memoised recursion on the heap, so that a chain of ten thousand re-exports cannot overflow the stack. */
export function runFlat<Query, Answer>(first: Query, recursion: Recursion<Query, Answer>): Answer {
  const cached = recursion.known.get(recursion.tableOf(first))?.get(recursion.keyOf(first));
  if (cached) return cached;

  // An answer that leaned on a cycle depends on where the run began, so it is kept for this run only.
  const provisional = new Map<object, Map<string, Answer | undefined>>();
  const frames: { query: Query; step: Step<Query, Answer>; cyclesBefore: number }[] = [];
  let cycles = 0;
  const store = <Value>(tables: Map<object, Map<string, Value>>, query: Query, value: Value) => {
    const table = tables.get(recursion.tableOf(query)) ?? new Map<string, Value>();
    tables.set(recursion.tableOf(query), table.set(recursion.keyOf(query), value));
  };
  const ask = (query: Query): Answer | undefined => {
    const [table, key] = [recursion.tableOf(query), recursion.keyOf(query)];
    const known = recursion.known.get(table)?.get(key);
    if (known) return known;
    if (provisional.get(table)?.has(key)) {
      cycles++;
      return provisional.get(table)?.get(key) ?? recursion.onCycle(query);
    }
    store(provisional, query, undefined);
    frames.push({ query, step: recursion.start(query), cyclesBefore: cycles });
    return undefined;
  };

  let answer = ask(first);
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const next = frame.step.next(answer as Answer);
    if (next.done) {
      frames.pop();
      answer = next.value;
      if (cycles === frame.cyclesBefore) store(recursion.known, frame.query, answer);
      else store(provisional, frame.query, answer);
    } else answer = ask(next.value);
  }
  return answer as Answer;
}
