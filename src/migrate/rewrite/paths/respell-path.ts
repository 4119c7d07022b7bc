import type { Edit } from "../../../formats/edit.js";
import type { PathSite } from "../../../references/paths/path-sites.js";
import { type Anchor, climb, climbCount, textsOf, walkFrom } from "../../../references/paths/path-value.js";
import { hasInit } from "../../../scan/module-files.js";
import { isOutside, isWithin, parentPath } from "../../../scan/paths.js";
import type { Unit } from "../unit.js";
import { spellOsPath } from "./os-path.js";
import { destinationOf, namesBetween } from "./path-destinations.js";
import { descend, respellClimbs } from "./respell-climbs.js";
import { quoted, respellTail } from "./respell-tail.js";

const MOST_CLIMBS = 40;

/** A join around the climbs opens before them and closes after them. */
const opens = ({ text }: Edit) => text.endsWith("(");

/** Writes one path anew, so that it leads to `wanted`. */
export class PathSpeller {
  private readonly names: string[];

  constructor(
    private readonly unit: Unit,
    private readonly site: PathSite,
    private readonly wanted: string,
    private readonly editsVariables: boolean,
  ) {
    this.names = textsOf(site.names);
  }

  private get map() {
    return this.unit.context.map;
  }

  /** Where it would lead if it were left alone. */
  get reached(): string {
    const { site, wanted, names } = this;
    const isSameEnding = !site.value.anchor && site.usage === "ending" && `/${wanted}`.endsWith(`/${names.join("/")}`);
    return isSameEnding ? wanted : walkFrom(this.startAfter(0), names);
  }

  /** Undefined if it cannot be done. */
  edits(): Edit[] | undefined {
    const { site, wanted } = this;
    const { anchor } = site.value;
    if (this.reached === wanted) return [];
    if (site.usage.endsWith("-root")) return this.withRootPath();
    if (!anchor) return this.tail(this.relativeNames());
    return (
      (anchor.resource && this.inPackage(anchor.resource)) ||
      (anchor.resource?.isFlat ? undefined : this.fromAnchor(anchor))
    );
  }

  /** What the tail starts from afterwards, with so many more climbs. */
  private startAfter(change: number): string {
    const { value, start } = this.site;
    if (!value.anchor) return destinationOf(this.map, start);
    return climb(destinationOf(this.map, value.anchor.path), value.anchor.up + climbCount(value) + change);
  }

  private between(change: number): string[] {
    return namesBetween(this.map, this.startAfter(change), this.wanted);
  }

  private relativeNames(): string[] {
    const names = this.between(0);
    const isTooShort = names[0] === ".." && this.names[0] !== ".." && this.site.usage === "ending";
    return isTooShort ? this.wanted.split("/").slice(-this.names.length) : names;
  }

  /** Other climbs alone are the best repair, and then as few more as let the tail lead down. */
  private fromAnchor({ climbable }: Anchor): Edit[] | undefined {
    const { value } = this.site;
    const count = climbCount(value);
    const prefersDots =
      this.names.includes("..") || (count === 0 && value.base?.type !== "Path" && this.names.length > 0);
    const changes = Array.from({ length: MOST_CLIMBS }, (_, index) => index - Math.max(0, count - 1)).filter(
      (change) => !prefersDots && count + change <= climbable,
    );
    const exact = changes.find((change) => walkFrom(this.startAfter(change), this.names) === this.wanted);
    const least = changes.find((change) => change >= 0 && this.between(change)[0] !== "..");
    for (const change of new Set([exact ?? least ?? 0, least ?? 0, 0])) {
      const climbs = respellClimbs(value, change, this.unit.facts);
      const tail = climbs && this.tail(change === exact ? this.names : this.between(change));
      if (tail) return [...tail.filter(opens), ...climbs, ...tail.filter((edit) => !opens(edit))];
    }
    return undefined;
  }

  private tail(names: string[]): Edit[] | undefined {
    const { site, unit, editsVariables } = this;
    if (names.join("/") === this.names.join("/")) return [];
    const added = names.slice(0, Math.max(0, names.length - this.names.length));
    const isPrefixed = [...added, ...this.names].join("/") === names.join("/");
    const edits = respellTail(site, names, { source: unit.source, editsVariables });
    const last = site.value.climbs.at(-1);
    if (edits && last?.form === "with_name" && last.node.kind === "call" && names.length !== 1) {
      const { end } = last.node.callee;
      return [{ start: end - "with_name".length, end, text: "parent.joinpath" }, ...edits];
    }
    return edits ?? (isPrefixed ? descend(site, added, unit.facts) : this.beforeUnknown(names));
  }

  /** A tail that starts with what is unknown has nowhere to put a name but before it. */
  private beforeUnknown(names: string[]): Edit[] | undefined {
    const first = this.site.value.tail.find(({ start }) => start !== undefined);
    if (this.names.length > 0 || first?.start === undefined || first.variable) return undefined;
    return [{ start: first.start, end: first.start, text: `${names.join("/")}/` }];
  }

  /** A resource is best reached from the package that holds it, since `..` does not work in every loader. */
  private inPackage({ argument, isFlat }: NonNullable<Anchor["resource"]>): Edit[] | undefined {
    const { site, unit, wanted, map } = this;
    if (climbCount(site.value) > 0 || (!isFlat && this.between(0)[0] !== "..")) return undefined;
    let folder = this.names.includes("..") ? parentPath(wanted) : climb(wanted, this.names.length);
    if (walkFrom(folder, this.names) !== wanted || !hasInit(map.planned, folder)) folder = parentPath(wanted);
    while (folder !== "" && !isOutside(folder) && !hasInit(map.planned, folder)) folder = parentPath(folder);
    const { name } = hasInit(map.planned, folder) ? map.after.naming.ofFolder(folder) : { name: "" };
    const names = namesBetween(map, folder, wanted);
    const tail = name && isWithin(wanted, folder) && (!isFlat || names.length <= 1) ? this.tail(names) : undefined;
    const isUse = unit.edits.some(({ start, end }) => start < argument.end && end > argument.start);
    if (!tail || isUse) return undefined;
    return [{ start: argument.start, end: argument.end, text: quoted(site, name, unit.source) }, ...tail];
  }

  private withRootPath(): Edit[] | undefined {
    const { site, unit, map, wanted } = this;
    const last = site.node.kind === "call" ? site.node.args.at(-1) : undefined;
    if (!last || last.keyword === "**") return undefined;
    const names = namesBetween(map, map.relocation.newPath(unit.file), wanted);
    const ups = names.lastIndexOf("..") + 1;
    const spelled = ["abspath", "dirname", ...(ups < names.length ? ["join"] : [])].map((name) =>
      spellOsPath(unit.facts, name, site.node.start),
    );
    const [abspath, dirname, join] = spelled.map(({ text }) => text);
    const above = `${`${dirname}(`.repeat(ups)}${abspath}(__file__)${")".repeat(ups)}`;
    const below = names.slice(ups).map((name) => quoted(site, name, unit.source));
    const { end } = last.value;
    const text = `, root_path=${join ? `${join}(${above}, ${below.join(", ")})` : above}`;
    return [...spelled.flatMap(({ edits }) => edits), { start: end, end, text }];
  }
}
