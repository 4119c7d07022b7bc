import { isDottedName, lineage } from "../../python/names.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import { hasInit, modulesIn } from "../../scan/module-files.js";
import { pathOfName } from "../../scan/naming.js";
import { parentPath } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import { Autodiscovery } from "./autodiscovery.js";
import type { DjangoApps } from "./django/apps.js";
import type { Repairs } from "./repairs.js";

/** A module that a framework imports from each of some packages, without anything naming it. */
interface Place {
  /** Its name inside the package. A last `*` is any module. */
  name: string;
  /** The comment in the module that stands in for it. */
  why: string;
  /** What the framework reads from it. For a module that only has to run, everything. */
  takes?: string;
  /** Whether any app will do as well as its own. */
  inAnyApp?: boolean;
}

const DJANGO: Place[] = [
  { name: "models", why: "Django finds an app's models in this module." },
  { name: "apps", why: "Django finds an app's configuration in this module." },
  { name: "wagtail_hooks", why: "Wagtail imports this module.", inAnyApp: true },
  { name: "admin", why: "Django's admin site imports this module.", inAnyApp: true },
  {
    name: "templatetags.*",
    why: "{% load %} finds a library by this module's name.",
    takes: "register",
    inAnyApp: true,
  },
  {
    name: "management.commands.*",
    why: "Django finds a command by this module's name.",
    takes: "Command",
    inAnyApp: true,
  },
];

const DATA_FOLDERS = ["templates", "static", "fixtures", "locale", "jinja2"];

/** Where a module leaves the place in which a framework seeks it, one that imports it stands in. */
export function keepFoundByPlace(repairs: Repairs, apps: DjangoApps): void {
  const { map } = repairs;
  const leavers = map.relocation.rules.filter(({ module }) => map.leavesParent(module));
  const discovery = new Autodiscovery(repairs.before, apps);
  const isApp = (module: Module) => apps.at(module) !== undefined;
  for (const { module } of leavers) {
    for (const owner of ancestryOf(module).slice(-4, -1)) {
      const inner = module.name.slice(owner.name.length + 1);
      const concerns = ({ name }: Place) =>
        lineage(name).some((part) => part === inner || (part === inner.replace(/\w+$/, "*") && part.includes(".")));
      for (const place of DJANGO.filter(concerns)) {
        const isNamed = place.name === "apps" && !apps.installed.has(owner.name) && apps.installed.size > 0;
        if (isApp(owner) && !isNamed) keepPlace(repairs, owner, place, isApp);
      }
      if (owner !== module.parent) continue;
      const finder = DJANGO.some(concerns) ? undefined : discovery.finderOf(owner, inner);
      if (finder) {
        const place = { name: inner, why: `${finder} imports this module.`, inAnyApp: true };
        keepPlace(repairs, owner, place, (other) => discovery.finderOf(other, inner) !== undefined);
      }
      if (DATA_FOLDERS.includes(inner) && isApp(owner)) noteDataFolder(repairs, module, `${owner.name}.${inner}`);
    }
  }
}

function keepPlace(repairs: Repairs, owner: Module, place: Place, isSearched: (module: Module) => boolean): void {
  const { map } = repairs;
  for (const module of modulesAt(repairs, owner, place.name)) {
    const inner = module.name.slice(owner.name.length);
    const name = map.newName(module);
    const newOwner = name.endsWith(inner) ? map.moduleNamed(name.slice(0, -inner.length)) : undefined;
    if (newOwner === owner || (newOwner && place.inAnyApp && isSearched(newOwner))) continue;
    const file = sourceFileOf(module);
    const lacksIt = place.takes && file && map.before.members.find(module, place.takes).kind === "missing";
    if (file && !lacksIt) standIn(repairs, owner, module, place);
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

function standIn(repairs: Repairs, owner: Module, module: Module, { why, takes }: Place): void {
  const { map } = repairs;
  const home = map.relocation.newPath(owner.portions[0] as string);
  const stem = pathOfName(home, module.name.slice(owner.name.length + 1));
  const name = map.newName(module);
  const line = takes ? `from ${name} import ${takes}  # noqa: F401` : `from ${name} import *  # noqa: F401, F403`;
  // A package that the move makes at the old place is empty, and can do the importing.
  const isMade = map.relocation.createdPackages.some(({ folder }) => folder === stem);
  const isTaken = !isMade && (kindOf(map.planned, `${stem}.py`) !== undefined || hasInit(map.planned, stem));
  if (isTaken || !isDottedName(name)) {
    const message = `${why.slice(0, -1)}, and will not find ${name}`;
    repairs.note({
      kind: "convention",
      file: sourceFileOf(module) as string,
      line: 1,
      message,
      advice: `import it in ${stem}.py`,
    });
    return;
  }
  // A shim may stand there, and must give way: it is there to be removed.
  const path = isMade || hasInit(repairs.after.project.tree, stem) ? `${stem}/__init__.py` : `${stem}.py`;
  repairs.create(path, `# ${why}\n${line}\n`);
  for (let folder = parentPath(stem); folder.length > home.length; folder = parentPath(folder)) {
    if (!hasInit(map.planned, folder)) repairs.create(`${folder}/__init__.py`, "");
  }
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
