import { posix } from "node:path";
import { writeCopy } from "../../../formats/dockerfile.js";
import type { Edit } from "../../../formats/edit.js";
import { globMatcher, isGlob } from "../../../formats/globs.js";
import type { ImageCopy } from "../../../references/files/findings.js";
import { foldersAbove, isWithin, parentPath } from "../../../scan/paths.js";
import { kindOf } from "../../../scan/tree.js";
import type { ModuleMap } from "../../moves/module-map.js";
import { groups } from "../../note.js";
import type { Journey, Journeys } from "./journeys.js";
import type { Remark } from "./remarks.js";

/** A folder of the project whose layout the image repeats, and where it does. Each is empty or ends in a slash. */
interface Mirror {
  inProject: string;
  inImage: string;
}

interface Source {
  text: string;
  /** The file or folder around a file that it names, if it takes that file. */
  takes(file: string): string | undefined;
}

/** Each `COPY` puts the files that it took before at their new places in the image. */
export class ImageRepair {
  /** The new `__init__` files that an earlier instruction has brought, each with its stage. */
  private readonly brought = new Set<string>();

  constructor(
    private readonly map: ModuleMap,
    private readonly journeys: Journeys,
    private readonly lineEnd: string,
  ) {}

  /** Undefined if it takes no file that moves. */
  hold(copy: ImageCopy): { edits: Edit[]; problem?: Omit<Remark, "offset"> } | undefined {
    const [context, contextAfter] = [copy.context, this.map.relocation.newPath(copy.context)];
    const sources = copy.sources.map(({ text }) => sourceOf(context, text));
    const sourcesAfter = copy.sources.map(({ text }) => sourceOf(contextAfter, text));
    const taken = this.journeys.moved.filter(({ was }) => sources.some(({ takes }) => takes(was.path)));
    const lost = taken.filter(({ is }) => !sourcesAfter.some(({ takes }) => takes(is.path)));
    const [first] = lost;
    if (!first) return taken.length > 0 ? { edits: [] } : undefined;

    const mirrors = lost.map((journey) => this.mirrorOf(copy, sources, journey));
    const astray = lost.find((_, index) => !mirrors[index]);
    if (astray) {
      const message = `this COPY takes ${astray.was.path}, which moves to ${astray.is.path}`;
      return { edits: [], problem: { message, advice: "copy it from there, to where its new name will be imported" } };
    }
    const kept = sourcesAfter.filter((source, index) => !this.isEmptied(sources[index] as Source, source));
    const added = groups(lost, (_, index) => JSON.stringify(mirrors[index])).flatMap((files) =>
      this.linesFor(copy, files, mirrors[lost.indexOf(files[0])] as Mirror, contextAfter),
    );
    return { edits: this.editsOf(copy, kept, added) };
  }

  private editsOf(copy: ImageCopy, kept: Source[], added: string[]): Edit[] {
    if (kept.length === copy.sources.length)
      return [{ start: copy.end, end: copy.end, text: added.map((line) => this.lineEnd + line).join("") }];
    const rest = kept.length > 0 ? [writeCopy(copy, [...kept.map(({ text }) => text), copy.destination.text])] : [];
    return [{ start: copy.start, end: copy.end, text: [...rest, ...added].join(this.lineEnd) }];
  }

  /** A source that names nothing fails the build. */
  private isEmptied(before: Source, after: Source): boolean {
    const { moved, staying } = this.journeys;
    const files = [...moved, ...staying];
    return moved.some(({ was }) => before.takes(was.path)) && !files.some(({ is }) => after.takes(is.path));
  }

  private mirrorOf(copy: ImageCopy, sources: Source[], { was, is }: Journey): Mirror | undefined {
    const named = sources.map(({ takes }) => takes(was.path)).find(Boolean) as string;
    const written = copy.destination.text;
    const isRenamed =
      named === was.path &&
      sources.length === 1 &&
      posix.extname(written) === posix.extname(named) &&
      /\w\.\w+$/.test(written);
    const inside = named === was.path ? posix.basename(named) : posix.relative(`/${named}`, `/${was.path}`);
    const place = isRenamed ? written : `${written.replace(/\/$/, "")}/${inside}`;
    const mirrors = [place, posix.resolve(copy.workingFolder, place)].map((path) => mirrorBetween(was.path, path));
    const depth = was.module ? was.module.split(".").length + Number(/\/__init__\.\w+$/.test(was.path)) : 1;
    const root = was.path.split("/").slice(0, -depth).join("/");
    return mirrors.find(
      ({ inProject }) =>
        is.path.startsWith(inProject) && (root === "" ? inProject === "" : `${root}/`.startsWith(inProject)),
    );
  }

  /** A whole folder where it holds nothing else, and otherwise single files. */
  private linesFor(copy: ImageCopy, files: Journey[], { inProject, inImage }: Mirror, context: string): string[] {
    const wanted = new Set(files.map(({ is }) => is.path));
    const inits = this.map.relocation.createdPackages
      .filter(({ folder }) => folder.startsWith(inProject) && files.some(({ is }) => isWithin(is.path, folder)))
      .map(({ folder }) => `${folder}/__init__.py`)
      .filter((init) => !this.brought.has(`${copy.stage} ${init}`));
    for (const init of inits) this.brought.add(`${copy.stage} ${init}`);
    const others = [...this.journeys.moved, ...this.journeys.staying].filter(({ is }) => !wanted.has(is.path));
    const mixed = new Set(others.flatMap(({ is }) => foldersAbove(is.path)));
    const widest = (file: string) =>
      foldersAbove(file).find((folder) => folder.startsWith(inProject) && !mixed.has(folder)) ?? file;
    const isFolder = (path: string) => kindOf(this.journeys.planned, path) === "folder";
    const paths = [...new Set([...inits, ...wanted].map(widest))];
    return groups(paths, (path) => (isFolder(path) ? `${path}/` : parentPath(path))).map((members) => {
      const folder = isFolder(members[0]) ? members[0] : parentPath(members[0]);
      const written = members.map((path) => posix.relative(`/${context}`, `/${path}`) + (isFolder(path) ? "/" : ""));
      return writeCopy(copy, [...written, inImage + (folder && `${folder}/`).slice(inProject.length) || "./"]);
    });
  }
}

function sourceOf(context: string, text: string): Source {
  const path = posix.join(context, text, ".");
  const matches = isGlob(path) ? globMatcher(path, { nobrace: true }) : (other: string) => other === path;
  return { text, takes: (file) => (path === "." ? path : [...foldersAbove(file), file].find(matches)) };
}

function mirrorBetween(path: string, place: string): Mirror {
  const [inProject, inImage] = [path.split("/"), place.split("/")];
  while (inProject.length > 0 && inProject.at(-1) === inImage.at(-1)) {
    inProject.pop();
    inImage.pop();
  }
  const joined = (names: string[]) => names.map((name) => `${name}/`).join("");
  return { inProject: joined(inProject), inImage: joined(inImage) };
}
