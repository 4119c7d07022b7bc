const HEADER_BYTES = 12;
/** Times, device, inode, mode, owner and size. */
const STAT_BYTES = 40;
const EXTENDED = 0x4000;
/** After this many searches of the bytes, reading every entry is cheaper. */
const MAX_SEARCHES = 40;

/** Git's index: the paths that it tracks, counted from the repository. A damaged one is read as far as it goes. */
export class IndexFile {
  private readonly version: number;
  private paths: Set<string> | undefined;
  private searches = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly hashBytes: number,
  ) {
    const isIndex = bytes.length > HEADER_BYTES && bytes.toString("latin1", 0, 4) === "DIRC";
    this.version = isIndex ? bytes.readUInt32BE(4) : 0;
  }

  /** A folder's path ends in `/`, and it counts if anything in it is tracked. */
  has(path: string): boolean {
    // Nearly every question is about something untracked. Version 4 abbreviates its paths, and cannot be searched.
    const isSearchable = !this.paths && this.version < 4 && this.searches++ < MAX_SEARCHES;
    if (isSearchable && !this.bytes.includes(path.endsWith("/") ? path : `${path}\0`)) return false;
    this.paths ??= this.readPaths();
    return this.paths.has(path);
  }

  private readPaths(): Set<string> {
    const { bytes, version } = this;
    const paths = new Set<string>();
    let previous: Buffer = Buffer.alloc(0);
    let at = HEADER_BYTES;
    for (let left = version > 0 ? bytes.readUInt32BE(8) : 0; left > 0; left--) {
      const flags = at + STAT_BYTES + this.hashBytes;
      if (flags + 2 > bytes.length) break;
      let start = flags + (bytes.readUInt16BE(flags) & EXTENDED ? 4 : 2);
      let dropped = -1;
      for (let byte = 128; version === 4 && byte >= 128; dropped = (dropped + 1) * 128 + (byte & 127)) {
        byte = bytes[start++] ?? 0;
      }
      const end = bytes.indexOf(0, start);
      if (end < 0) break;
      if (version === 4)
        previous = Buffer.concat([previous.subarray(0, previous.length - dropped), bytes.subarray(start, end)]);
      addWithFolders(paths, version === 4 ? previous.toString() : bytes.toString("utf8", start, end));
      at = version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
    }
    return paths;
  }
}

function addWithFolders(paths: Set<string>, file: string): void {
  for (
    let path = file;
    path !== "" && !paths.has(path);
    path = path.slice(0, path.lastIndexOf("/", path.length - 2) + 1)
  ) {
    paths.add(path);
  }
}
