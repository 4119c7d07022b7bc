import { ancestryOf, type Module } from "../../resolve/module.js";
import type { Project } from "../../scan/project.js";
import { namesIn } from "../../scan/tree.js";
import type { CheckContext } from "./rule.js";

const usedNamespaces = new WeakMap<CheckContext, Set<string>>();

/**
 * Whether installing a package could supply a name that is missing under `parent`. It could under a bare folder,
 * such as `docker/`, because an installed package wins over one; unless the project imports its own modules from it.
 */
export function isMaybeInstalled(context: CheckContext, parent: Module | undefined): boolean {
  if (!parent) return true;
  if (!ancestryOf(parent).every(({ kind }) => kind === "namespace")) return false;
  return (
    parent.origin !== "project" || !namespacesInUse(context).has(parent.name) || SHARED_NAMESPACES.test(parent.name)
  );
}

/** Many distributions put their packages into these. */
const SHARED_NAMESPACES =
  /^(?:google|azure|zope|plone|collective|sphinxcontrib|backports|jaraco|opentelemetry)(?:\.|$)/;

function namespacesInUse(context: CheckContext): Set<string> {
  let names = usedNamespaces.get(context);
  if (!names) {
    names = new Set();
    for (const file of context.files) {
      for (const { target } of context.resolver.importsOf(file)) {
        if (target.status !== "found" || target.module.file === undefined) continue;
        for (let at = target.module.parent; at; at = at.parent) if (at.kind === "namespace") names.add(at.name);
      }
    }
    usedNamespaces.set(context, names);
  }
  return names;
}

const GENERATED_NAME = /^_+version_*$|_pb2(?:_grpc)?$/;
const BUILD_INPUT = /^(?:c|cc|cpp|cxx|rs|f|f90|i|proto|ui|qrc|pyx?\.\w+)$/;

/** Whether a missing module is one that the project's build would make. */
export function isGenerated({ tree }: Project, parent: Module | undefined, leaf: string): boolean {
  const isInput = (name: string) => name.startsWith(`${leaf}.`) && BUILD_INPUT.test(name.slice(leaf.length + 1));
  return GENERATED_NAME.test(leaf) || (parent?.portions ?? []).some((folder) => namesIn(tree, folder).some(isInput));
}
