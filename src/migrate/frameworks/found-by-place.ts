import { isDottedName, lineage } from "../../python/names.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import { modulesIn } from "../../scan/module-files.js";
import { Autodiscovery, discoverToo } from "./autodiscovery.js";
import { taskNamesIn } from "./celery.js";
import { type App, type DjangoApps, entriesIn } from "./django/apps.js";
import { type AppConfigs, fullNameOf } from "./django/configs.js";
import { isSample, quoted, type Repairs } from "./repairs.js";
import { type StandIn, standIn } from "./stand-in.js";

/** A module that a framework imports from each of some packages, without anything naming it. */
interface Place extends StandIn {
  /** Its name inside the package. A last `*` is any module. */
  name: string;
  /** Whether another package will do as well as its own. */
  suits?: (other: Module) => boolean;
  /** Tells the framework the new name. False, or absent, where only a stand-in will do. */
  redirect?: (name: string) => boolean;
}

const SOUGHT = /^(?:models|apps|admin|wagtail_hooks|templatetags|management)\b/;
const DATA_FOLDERS = ["templates", "static", "fixtures", "locale", "jinja2"];

/** Where a module leaves the place in which a framework seeks it, the framework is told, or another module stands in. */
export function keepFoundByPlace(repairs: Repairs, apps: DjangoApps, configs: AppConfigs): void {
  const { map } = repairs;
  const discovery = new Autodiscovery(repairs.before, apps);
  for (const { module } of map.relocation.rules.filter((rule) => map.leavesParent(rule.module))) {
    for (const owner of ancestryOf(module).slice(-4, -1)) {
      const inner = module.name.slice(owner.name.length + 1);
      const app = SOUGHT.test(inner) ? apps.at(owner) : undefined;
      const concerns = ({ name }: Place) =>
        lineage(name).some((part) => part === inner || (part === inner.replace(/\w+$/, "*") && part.includes(".")));
      const places = app ? placesIn(repairs, app, apps, configs).filter(concerns) : [];
      if (owner === module.parent && !app)
        places.push(...discovered(repairs, module, inner, { apps, configs, discovery }));
      for (const place of places) keepPlace(repairs, owner, place);
      if (DATA_FOLDERS.includes(inner) && apps.at(owner)) noteDataFolder(repairs, module, `${owner.name}.${inner}`);
    }
  }
}

function placesIn(repairs: Repairs, app: App, apps: DjangoApps, configs: AppConfigs): Place[] {
  const suits = (other: Module) => apps.at(other) !== undefined;
  // `ready` may come too late for another app that replaces what this one registers.
  const isOrderFree = () => repairs.before.filesWith("unregister").every(isSample);
  return [
    {
      name: "models",
      why: "Django finds an app's models in this module.",
      redirect: (name) => configs.importModels(app, name),
    },
    {
      name: "apps",
      why: "Django finds an app's configuration in this module.",
      redirect: () => nameConfig(repairs, app, apps),
    },
    {
      name: "admin",
      why: "Django's admin site imports this module.",
      suits,
      redirect: (name) => isOrderFree() && configs.importWhenReady(app, name, "django.contrib.admin"),
    },
    { name: "wagtail_hooks", why: "Wagtail imports this module.", suits },
    { name: "templatetags.*", why: "{% load %} finds a library by this module's name.", takes: "register", suits },
    { name: "management.commands.*", why: "Django finds a command by this module's name.", takes: "Command", suits },
  ];
}

interface Seekers {
  apps: DjangoApps;
  configs: AppConfigs;
  discovery: Autodiscovery;
}

function discovered(repairs: Repairs, module: Module, leaf: string, { apps, configs, discovery }: Seekers): Place[] {
  const owner = module.parent as Module;
  const searches = discovery.searchesFor(owner, leaf);
  const file = leaf === "tasks" && apps.at(owner) ? sourceFileOf(module) : undefined;
  // The search for a reusable app's tasks is in its users' code.
  const holdsTasks = file !== undefined && taskNamesIn(repairs.before, file).length > 0;
  const finder = searches[0]?.finder ?? (holdsTasks ? "Celery's autodiscover_tasks" : undefined);
  const redirect = (name: string) => {
    const app = holdsTasks ? apps.at(owner) : undefined;
    return discoverToo(repairs, searches, name) || (app !== undefined && configs.importWhenReady(app, name));
  };
  const suits = (other: Module) => discovery.searchesFor(other, leaf).length > 0;
  return finder ? [{ name: leaf, why: `${finder} imports this module.`, suits, redirect }] : [];
}

/** Django seeks a class in `apps` only for an entry of `INSTALLED_APPS` that names none. */
function nameConfig(repairs: Repairs, app: App, apps: DjangoApps): boolean {
  const [config, ...others] = app.configs;
  const files = repairs.before.filesWith("INSTALLED_APPS");
  if (!config || files.every(isSample)) return !config;
  if (others.length > 0) return !apps.installed.has(app.module.name);
  for (const path of files.map((file) => repairs.map.relocation.newPath(file))) {
    const code = repairs.afterwards.codeOf(path);
    for (const { start, end, name } of entriesIn(code)) {
      if (name === repairs.map.newName(app.module))
        repairs.edit(path, { start, end, text: quoted(code, fullNameOf(repairs, config)) });
    }
  }
  return true;
}

function keepPlace(repairs: Repairs, owner: Module, place: Place): void {
  const { map } = repairs;
  for (const module of modulesAt(repairs, owner, place.name)) {
    const inner = module.name.slice(owner.name.length);
    const name = map.newName(module);
    const newOwner = name.endsWith(inner) ? map.moduleNamed(name.slice(0, -inner.length)) : undefined;
    if (newOwner === owner || (newOwner && place.suits?.(newOwner)) || !sourceFileOf(module)) continue;
    if (place.takes && map.before.members.find(module, place.takes).kind === "missing") continue;
    // The package that takes its place can do the importing.
    const goesInside = name.startsWith(`${map.newName(owner)}${inner}.`);
    if (goesInside || !isDottedName(name) || !place.redirect?.(name)) standIn(repairs, owner, module, place);
  }
}

function modulesAt({ map: { before } }: Repairs, owner: Module, name: string): Module[] {
  return name.split(".").reduce(
    (parents, part) =>
      parents.flatMap((parent) => {
        const all = () =>
          [...modulesIn(before.project.tree, parent.portions[0] ?? "").keys()].filter((leaf) => leaf !== "__init__");
        return (part === "*" && parent.kind !== "module" ? all() : [part]).flatMap(
          (leaf) => before.finder.findChild(parent, leaf) ?? [],
        );
      }),
    [owner],
  );
}

function noteDataFolder(repairs: Repairs, module: Module, name: string): void {
  repairs.note({
    kind: "convention",
    file: `${module.portions[0] ?? module.file}/`,
    line: 1,
    message: `Django reads ${name} only while it lies in its app`,
    advice: "leave it there, or name its new folder in the settings",
  });
}
