import { badInput } from "../../errors.js";
import { isDottedName, leafName } from "../../python/names.js";
import { describeSetting, type StoredSettings } from "../../scan/settings.js";
import { KNOWN_POSITIONS, type Role } from "./known-positions.js";

export interface CallPosition {
  callee: string;
  role: Role;
  /** Positions, keywords, or `*`. */
  slots: string[];
  /** It is from the user's settings. */
  isOwn: boolean;
}

/** The table of known positions and the user's own, indexed for lookup. */
export class Positions {
  private readonly calls = new Map<string, CallPosition[]>();
  private readonly variables = new Map<string, Role>();
  private readonly keys = new Map<string, Role>();

  constructor(settings: StoredSettings) {
    for (const [role, positions] of Object.entries(KNOWN_POSITIONS)) {
      for (const position of positions) this.add(position, role as Role, false);
    }
    for (const position of settings.values["string-positions"] ?? []) {
      if (this.add(position.trim(), "name", true)) continue;
      throw badInput(
        `${describeSetting(settings, "string-positions")}: "${position}" is not a position`,
        'Write "load(0)", "load(keyword)", "VARIABLE" or "[key]".',
      );
    }
  }

  /** By the last component of the callee, which an alias never changes once it is resolved. */
  ofCall(callee: string): CallPosition[] {
    const named = this.calls.get(leafName(callee))?.filter((position) => `.${callee}`.endsWith(`.${position.callee}`));
    return [...(named ?? []), ...(this.calls.get("*") ?? [])];
  }

  ofVariable(dotted: string): Role | undefined {
    return this.variables.get(leafName(dotted)) ?? this.variables.get(dotted.split(".").slice(-2).join("."));
  }

  ofKey(key: string): Role | undefined {
    return this.keys.get(key) ?? this.ofSetting(key);
  }

  /** A setting is as often given by a keyword or a key as assigned. */
  ofSetting(name: string): Role | undefined {
    return name === name.toUpperCase() ? this.variables.get(name) : undefined;
  }

  private add(position: string, role: Role, isOwn: boolean): boolean {
    const [, callee, slots] = /^([^()[\]]+)\(([^()]*)\)$/.exec(position) ?? [];
    if (callee !== undefined && slots !== undefined) {
      const entry = { callee, role, isOwn, slots: (slots.trim() || "0").split(",").map((slot) => slot.trim()) };
      this.calls.set(leafName(callee), [...(this.calls.get(leafName(callee)) ?? []), entry]);
      return (callee === "*" || isDottedName(callee)) && entry.slots.every((slot) => /^(?:\w+|\*)$/.test(slot));
    }
    if (position.startsWith("[") && position.endsWith("]")) {
      this.keys.set(position.slice(1, -1).replace(/^["'](.*)["']$/, "$1"), role);
      return true;
    }
    this.variables.set(position, role);
    return isDottedName(position);
  }
}
