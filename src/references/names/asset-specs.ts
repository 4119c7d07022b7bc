const ASSET = /^:((?:[\w.-]+\/)*)([\w.-]*)/;

/**
 * Whether what follows a package's name makes it `package:folder/file`, as Pyramid, Chameleon and Paste spell their
 * assets. `holds` is asked about a path inside the package.
 */
export function isAssetSpec(after: string, holds: (path: string) => boolean): boolean {
  const [, folders = "", last = ""] = ASSET.exec(after) ?? [];
  // The file's name is often computed, so its folder is enough.
  const path = folders === "" ? last : folders.slice(0, -1);
  return /^\w/.test(path) && !path.includes("..") && holds(path) && (folders !== "" || !holds(`${path}/__init__.py`));
}
