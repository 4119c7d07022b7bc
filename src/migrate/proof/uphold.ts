import type { ChangeSet } from "../../transaction/change-set.js";
import { keepFrameworks } from "../frameworks/frameworks.js";
import type { MigrationOptions } from "../migration.js";
import type { ModuleMap } from "../moves/module-map.js";
import { keepCyclesWorking } from "./cycles.js";
import type { Guarantee, Upheld } from "./guarantee.js";
import { keepIgnored } from "./ignored.js";
import { keepInitialisation } from "./initialisation.js";
import { keepLazyModules } from "./lazy-modules.js";
import { keepPatterns } from "./patterns.js";
import { keepShipped } from "./shipped.js";

/** In order: a repair may add a file that a later guarantee must see. */
export const GUARANTEES: Guarantee[] = [
  keepInitialisation,
  keepCyclesWorking,
  keepLazyModules,
  keepFrameworks,
  keepPatterns,
  // Hatch and Poetry leave out what git ignores.
  keepIgnored,
  keepShipped,
];

/** Repairs the changes until every guarantee holds, or lists or refuses what cannot be repaired. */
export function uphold(map: ModuleMap, changes: ChangeSet, options: MigrationOptions, guarantees = GUARANTEES): Upheld {
  return guarantees.reduce<Upheld>(
    (sofar, guarantee) => {
      const next = guarantee(map, sofar.changes, options);
      return {
        changes: next.changes,
        notes: [...sofar.notes, ...next.notes],
        proved: { ...sofar.proved, ...next.proved },
      };
    },
    { changes, notes: [], proved: {} },
  );
}
