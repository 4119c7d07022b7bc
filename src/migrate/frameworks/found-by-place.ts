import { isDottedName, lineage } from "../../python/names.js";
import { argumentOf, expressionsOf, forEachExpression, forEachStatement } from "../../python/parser/walk.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import { hasInit, modulesIn } from "../../scan/module-files.js";
import { pathOfName } from "../../scan/naming.js";
import { parentPath } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import type { DjangoApps } from "./django/apps.js";
import type { Reading, Repairs } from "./repairs.js";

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
      if (/task|job/.test(inner) && discovery.seeks(owner, inner)) {
        const place = { name: inner, why: "Celery's autodiscover_tasks imports this module.", inAnyApp: true };
        keepPlace(repairs, owner, place, (other) => discovery.seeks(other, inner));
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

/** The project's calls of Celery's `autodiscover_tasks`. */
class Autodiscovery {
  private calls: { related: string; packages: string[] }[] | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly apps: DjangoApps,
  ) {}

  /** A call that lists no packages searches Django's apps. */
  seeks(owner: Module, leaf: string): boolean {
    this.calls ??= this.reading.filesWith("autodiscover_tasks").flatMap((file) => this.callsIn(file));
    return this.calls.some(
      ({ related, packages }) =>
        related === leaf && (packages.length > 0 ? packages.includes(owner.name) : this.apps.at(owner)),
    );
  }

  private callsIn(file: string) {
    const code = this.reading.codeOf(file);
    const calls: { related: string; packages: string[] }[] = [];
    forEachStatement(code.syntax, (statement) =>
      forEachExpression(expressionsOf(statement), (call) => {
        if (call.kind !== "call" || !code.text(call.callee).endsWith("autodiscover_tasks")) return;
        const listed = argumentOf(call, 0, "packages");
        const meaning = listed && this.reading.meanings.of(code, listed);
        const place = meaning?.kind === "value" ? meaning : { code, node: listed };
        const packages: string[] = [];
        forEachExpression(place.node ? [place.node] : [], (node) => packages.push(place.code.constant(node) ?? ""));
        calls.push({
          related: code.constant(argumentOf(call, 1, "related_name")) ?? "tasks",
          packages: packages.filter(Boolean),
        });
      }),
    );
    return calls;
  }
}
