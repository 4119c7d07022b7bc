import { refusal } from "../../../errors.js";
import { leafName, parentName } from "../../../python/names.js";
import { outlineOf } from "../../../python/outline/outline.js";
import type { Resolver } from "../../../resolve/resolver.js";
import type { Exodus } from "../exodus.js";
import { isHidden } from "../free-name.js";
import type { Home } from "../new-homes.js";

/** Knows which names the destinations have room for. */
export class Room {
  constructor(
    private readonly resolver: Resolver,
    private readonly exoduses: readonly Exodus[],
  ) {}

  /** Refuses a definition whose name is taken where it goes, and a new module whose name is taken in its package. */
  check(): void {
    for (const { from, departures } of this.exoduses) {
      const outline = outlineOf(this.resolver.project.sources.get(from.file));
      for (const [name, { to, newName }] of departures) {
        const obstacle = this.obstacleTo(newName, to, from, name) ?? this.obstacleToModule(to, from);
        if (obstacle)
          throw refusal(
            `${from.module}:${name} cannot become ${to.module}:${newName}: ${obstacle}`,
            `Choose another name, as in --move ${from.module}:${name}=${to.module}:NEW_NAME, or move that too.`,
          );
        const hidden =
          newName === name ? undefined : outline.globalUsesOf(name).find((use) => isHidden(newName, [use]));
        if (hidden)
          throw refusal(
            `${from.file}:${outline.source.lineOf(hidden.head.start)}: ${name} cannot be called ${newName} here, where a local variable has that name`,
            "Choose another name, or rename the variable first.",
          );
      }
    }
  }

  /** What keeps a module from giving a name to what `from` calls `oldName`. */
  obstacleTo(name: string, home: Home, from: Home, oldName = name): string | undefined {
    for (const other of this.exoduses) {
      for (const [each, { to, newName }] of other.departures) {
        const isSame = other.from.file === from.file && each === oldName;
        if (newName === name && to.file === home.file && !isSame)
          return `${other.from.module}:${each} gets that name too`;
      }
    }
    if (home.missingInits || this.leaves(home.file, name)) return undefined;
    const { members, project } = this.resolver;
    const outline = outlineOf(project.sources.get(home.file));
    const [present, arriving] = [this.memberOf(home, name), members.find(this.resolver.moduleAt(from.file), oldName)];
    const isSame =
      present.kind === "definition" &&
      arriving.kind === "definition" &&
      present.file === arriving.file &&
      present.offset === arriving.offset;
    if (isSame && outline.sitesOf(name).length === 0) return undefined;
    const binding = outline.variable(name)?.bindings[0];
    const site = outline.sitesOf(name)[0]?.name.start ?? binding?.imported?.name.start;
    if (site !== undefined) return `${home.file}:${outline.source.lineOf(site)} already binds ${name}`;
    if (present.kind === "module") return `${name} is a module there`;
    const use = outline.globalUsesOf(name).find(({ when }) => when !== "doctest");
    return use && `${home.file}:${outline.source.lineOf(use.head.start)} uses another ${name}`;
  }

  /** Whether only arriving code would use a name in a module, so that a patch there would touch nothing else. */
  isUnused(name: string, home: Home, from: Home): boolean {
    const isShared = this.exoduses.some(
      (other) =>
        other.from !== from &&
        [...other.departures.values()].some(({ to }) => to === home) &&
        this.resolver.project.sources.get(other.from.file).mayBind(name),
    );
    return (
      !isShared &&
      !this.obstacleTo(name, home, from) &&
      (home.missingInits !== undefined || this.memberOf(home, name).kind === "missing")
    );
  }

  /** Importing a module binds its name in its package. */
  private obstacleToModule({ module, missingInits }: Home, from: Home): string | undefined {
    const file = missingInits && module.includes(".") ? this.resolver.findModule(parentName(module))?.file : undefined;
    const facts =
      file === undefined || this.leaves(file, leafName(module)) ? undefined : this.resolver.project.sources.get(file);
    const binding = facts?.topLevel.bindings.get(leafName(module))?.at(-1);
    // As in `from .slug import slug`.
    const member =
      file === undefined ? undefined : this.resolver.members.find(this.resolver.moduleAt(file), leafName(module));
    const isOffer =
      member?.kind === "definition" &&
      member.file === from.file &&
      this.exoduses.some(({ departures }) => departures.get(leafName(module))?.to.module === module);
    if (isOffer) return undefined;
    return (
      binding &&
      `${file}:${facts?.source.lineOf(binding.offset)} already binds the name ${leafName(module)} in ${parentName(module)}`
    );
  }

  private memberOf({ file }: Home, name: string) {
    return this.resolver.members.find(this.resolver.moduleAt(file), name);
  }

  private leaves(file: string, name: string): boolean {
    return this.exoduses.some(({ from, departures }) => from.file === file && departures.has(name));
  }
}
