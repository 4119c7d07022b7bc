/** Each limit is far above real code. Past one, pkgtree refuses instead of exhausting memory or the stack. */
export const LIMITS = {
  fileBytes: 256 * 1024 * 1024,
  /** CPython's own limit is 200. */
  nestedBrackets: 400,
  /** CPython's own limit is 100. */
  nestedBlocks: 200,
  importsInFile: 500_000,
  /** Of a dotted name in an import, and of a pattern. No file system takes a longer path. */
  nameLength: 4096,
  /** What a migration needs for a token's share of the syntax tree and the scopes. */
  heapBytesPerToken: 180,
  /** Each gives the imports below it a search path of their own. */
  pathEditsInFile: 200,
  folderDepth: 200,
  wildcardsInGlob: 3,
} as const;
