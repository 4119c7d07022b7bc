import type { ChangeSet } from "../../transaction/change-set.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Guarantee, Upheld } from "../proof/guarantee.js";
import { keepTaskNames } from "./celery.js";
import { DjangoApps } from "./django/apps.js";
import { AppConfigs } from "./django/configs.js";
import { keepMigrations } from "./django/migrations.js";
import { keepModelLabels } from "./django/models.js";
import { keepFoundByPlace } from "./found-by-place.js";
import { type Renamed, Repairs } from "./repairs.js";

/** Frameworks take names from where code lies, and store them in databases and queues. Those names stay as they were. */
export const keepFrameworks: Guarantee = (map, changes) => keepFrameworksOf(map, changes, []);

/** The same, where single definitions move too. */
export function keepFrameworksOf(map: ModuleMap, changes: ChangeSet, definitions: readonly Renamed[]): Upheld {
  const repairs = new Repairs(map, changes, definitions);
  const apps = new DjangoApps(map.before, repairs.before);
  const configs = new AppConfigs(repairs, apps);
  configs.keepLabels();
  keepModelLabels(repairs, apps);
  keepMigrations(repairs, apps);
  keepFoundByPlace(repairs, apps, configs);
  configs.write();
  keepTaskNames(repairs);
  return repairs.result();
}
