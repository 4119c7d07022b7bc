/** JSON that is safe for a terminal too: `JSON.stringify` leaves the controls above ASCII as they are. */
export function toJson(value: unknown): string {
  return forTerminal(JSON.stringify(value, null, 2));
}

/** The same as for an object of these lists, which would take longer to build than to print. */
export function listsToJson(lists: ReadonlyMap<string, readonly string[]>): string {
  const entries: string[] = [];
  lists.forEach((list, key) => {
    const items = list.length === 0 ? "[]" : `${JSON.stringify(list, null, 4).slice(0, -1)}  ]`;
    entries.push(`  ${JSON.stringify(key)}: ${items}`);
  });
  return forTerminal(entries.length === 0 ? "{}" : `{\n${entries.join(",\n")}\n}`);
}

function forTerminal(json: string): string {
  // For megabytes of plain ASCII, this test is several times quicker than the pattern.
  if (Buffer.byteLength(json) === json.length && !json.includes("\x7f")) return `${json}\n`;
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${json.replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escaped)}\n`;
}

/** The output of `--json`. */
export function renderJson(fields: object): string {
  return toJson({ schema: 1, ...fields });
}
