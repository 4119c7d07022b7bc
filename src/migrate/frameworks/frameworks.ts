import type { Guarantee } from "../proof/guarantee.js";
import { keepTaskNames } from "./celery.js";
import { DjangoApps } from "./django/apps.js";
import { keepLabels } from "./django/labels.js";
import { keepMigrations } from "./django/migrations.js";
import { keepModelLabels } from "./django/models.js";
import { keepFoundByPlace } from "./found-by-place.js";
import { Repairs } from "./repairs.js";

/** Frameworks take names from where code lies, and store them in databases and queues. Those names stay as they were. */
export const keepFrameworks: Guarantee = (map, changes) => {
  const repairs = new Repairs(map, changes);
  const apps = new DjangoApps(map, repairs.before);
  keepLabels(repairs, apps);
  keepModelLabels(repairs, apps);
  keepMigrations(repairs, apps);
  keepFoundByPlace(repairs, apps);
  keepTaskNames(repairs);
  return repairs.result();
};
