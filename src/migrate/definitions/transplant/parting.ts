import { refusal } from "../../../errors.js";
import type { Edit } from "../../../formats/edit.js";
import { isDottedName } from "../../../python/names.js";
import type { Block } from "../../../python/outline/blocks.js";
import type { Outline, TimedUse } from "../../../python/outline/outline.js";
import type { Span } from "../../../python/source.js";
import type { Style } from "../../../scan/settings.js";
import type { ModuleNames } from "../addresses.js";
import type { Lookups } from "../decide/lookups.js";
import { type Exodus, leavingBlocks } from "../exodus.js";
import { habitOf, type Manner, wantedModule } from "../imports/wanted.js";
import type { Home } from "../new-homes.js";
import type { Revision } from "../revision.js";
import type { Namespace } from "./namespace.js";

export interface Plan {
  exodus: Exodus;
  lookups: Lookups;
  /** The package that the module's importers leave out of its name. */
  omits: string;
}

/** Some uses of one name, which end up in one module. */
export interface Need {
  name: string;
  home: Home;
  uses: TimedUse[];
}

/** One module whose blocks are parting ways, with the edits that keep each of them meaning the same. */
export class Parting {
  readonly from: Home;
  readonly outline: Outline;
  readonly leaving: Map<Block, Home>;
  /** Each as the file that has it, and where it starts here. */
  readonly copiedGuards = new Set<string>();

  constructor(
    readonly revision: Revision,
    readonly names: ModuleNames,
    readonly plan: Plan,
    readonly namespaceOf: (home: Home) => Namespace,
    private readonly style: Style | undefined,
  ) {
    this.from = plan.exodus.from;
    this.outline = revision.outline(this.from.file);
    this.leaving = leavingBlocks(this.outline, plan.exodus);
  }

  homeOf(block: Block): Home {
    return this.leaving.get(block) ?? this.from;
  }

  /** The module that binds a name of this one afterwards, and what it calls it. */
  ownerOf(name: string): { home: Home; name: string } {
    const departure = this.plan.exodus.departures.get(name);
    if (departure) return { home: departure.to, name: departure.newName };
    const [block] = this.outline.blocksBinding(name);
    return { home: block ? this.homeOf(block) : this.from, name };
  }

  /** How a module imports its neighbours. */
  mannerIn({ file }: Home): Manner {
    const { resolver } = this.names;
    const { dots } = habitOf(resolver, [file, this.from.file, this.from.file.replace(/i$/, "")], this.style);
    const { hasMainGuard, hasShebang, imports } = resolver.project.sources.get(file);
    const isRun = (hasMainGuard || hasShebang) && !imports.some(({ from, context }) => from?.level && !context.inTry);
    return { dots: isRun || this.plan.omits ? 0 : dots, omits: this.plan.omits };
  }

  replacement({ start, end }: Span, text: string): Edit[] {
    return this.outline.source.slice(start, end) === text ? [] : [{ start, end, text }];
  }

  renaming(uses: readonly TimedUse[], text: string): Edit[] {
    return uses.flatMap(({ head }) => this.replacement(head, text));
  }

  /** The name by which the code in one module holds another. */
  moduleIn({ home, uses, name }: Need, other: Home): string {
    if (other === this.from) this.checkHasName(name, uses[0]?.head.start ?? 0);
    return this.namespaceOf(home).bind(wantedModule(other.module, this.mannerIn(home)), uses);
  }

  checkHasName(name: string, offset: number): void {
    const { module, file } = this.from;
    if (isDottedName(module) && !/(?:^|\/)(?:__main__|setup)\.py$/.test(file)) return;
    throw refusal(
      `${this.placeOf(offset)}: this needs ${name}, and ${file} is no module to import it from`,
      `Move ${name} too.`,
    );
  }

  placeOf(offset: number): string {
    return this.revision.placeBefore({ file: this.from.file, offset });
  }
}
