import type { Resolver } from "../../resolve/resolver.js";
import { FILE_EXTENSION } from "../files/written-names.js";
import { defines, type Reached } from "./dotted-name.js";

/**
 * How much a string's spelling alone says that it is a name.
 * - `word`: nothing. It is one word, or a file's name, or goes on with what the module does not have.
 * - `short`: a top-level module and a name that it defines, as a route or a permission is spelled too.
 * - `module`, `member`: a module inside a package, and that with a name which it defines.
 * - `open`: such a module, and then something that it is not seen to define.
 */
export type Spelling = "word" | "short" | "open" | "module" | "member";

export function spellingOf(resolver: Resolver, { module, attributes }: Reached, written: string): Spelling {
  const [first] = attributes;
  const isNested = module.name.includes(".");
  const isFileName = FILE_EXTENSION.test(written) && !written.includes(":");
  if (isFileName && written.split(".").length === 2) return "word";
  if (first === undefined) return isNested && !resolver.isDataFolder(module) ? "module" : "word";
  if (defines(resolver, module, first)) return isNested ? "member" : "short";
  return isNested && (written.includes(":") || !/\.[a-z\d]{1,5}$/.test(written)) ? "open" : "word";
}

export function isClassName(name: string | undefined): boolean {
  return /^_*[A-Z].*[a-z]/.test(name ?? "");
}

export function isTestFile(path: string): boolean {
  return /(?:^|\/)(?:tests?|testing|testsuite)\/|(?:^|\/)(?:test_[^/]*|[^/]*_tests?|tests?|conftest)\.py$/.test(path);
}
