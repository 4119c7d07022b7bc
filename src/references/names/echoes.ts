import type { Composed, StringName } from "./string-name.js";

/**
 * A test that expects a message expects the string in which the message is written. If that string stays, so must the
 * test. Only text that no such string explains can come from a name at run time.
 */
export class Echoes {
  private readonly staying: Composed[] = [];

  add(string: Composed): void {
    this.staying.push(string);
  }

  explains(name: StringName): boolean {
    const { text } = name.text;
    const { module } = name;
    const [before, after] = [wordBefore(text, name.span.start), wordAfter(text, name.span.end)];
    return this.staying.some((other) => {
      if (other.node === name.node) return false;
      const said = other.text.text;
      const at = said.indexOf(name.attributes.length > 0 && said.includes(name.name) ? name.name : module.name);
      if (at < 0) return false;
      const end = at + (said.startsWith(name.name, at) ? name.name.length : module.name.length);
      const isSame = said.startsWith(name.name, at) ? !/^\.?\w/.test(said.slice(end)) : /^\.\0/.test(said.slice(end));
      const [saidBefore, saidAfter] = [wordBefore(said, at), wordAfter(said, end)];
      if (saidBefore === "" && saidAfter === "") return isSame;
      if (name.unlessEchoed === "whole") return false;
      return isSame && (before === "" || before === saidBefore)
        ? after === "" || after === saidAfter || before !== ""
        : false;
    });
  }
}

/** With what marks a `repr`, and without the escapes of a regular expression. */
function wordBefore(text: string, offset: number): string {
  return /(\w+|<)\W*$/.exec(text.slice(Math.max(0, offset - 40), offset))?.[1] ?? "";
}

function wordAfter(text: string, offset: number): string {
  return /^\W*(\w+)/.exec(text.slice(offset, offset + 40))?.[1] ?? "";
}
