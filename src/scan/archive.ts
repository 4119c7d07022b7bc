import { createRequire } from "node:module";
import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";
import { baseName, parentPath } from "./paths.js";
import type { EntryKind, Listing } from "./tree.js";

/** A zip file on the import path. Members are inflated only when read. */
export class Archive {
  private readonly fflate: typeof import("fflate") = createRequire(import.meta.url)("fflate");
  private readonly folders = new Map<string, Listing>([["", { entries: new Map() }]]);

  constructor(private readonly bytes: Buffer) {
    this.fflate.unzipSync(bytes, {
      filter: ({ name }) => {
        this.add(name.replace(/\/$/, ""), name.endsWith("/") ? "folder" : "file");
        return false;
      },
    });
  }

  list(folder: string): Listing | undefined {
    return this.folders.get(folder);
  }

  read(member: string): Buffer {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }) =>
      name === member && originalSize <= LIMITS.fileBytes;
    const content = this.fflate.unzipSync(this.bytes, { filter })[member];
    if (!content) throw badInput("cannot be read from its archive");
    return Buffer.from(content.buffer, content.byteOffset, content.length);
  }

  private add(member: string, memberKind: EntryKind): void {
    for (let path = member, kind = memberKind; path; path = parentPath(path), kind = "folder") {
      const listing = this.folders.get(parentPath(path)) ?? { entries: new Map() };
      this.folders.set(parentPath(path), listing);
      listing.entries.set(baseName(path), kind);
    }
  }
}
