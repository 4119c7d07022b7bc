/**
 * Published projects, none of them among the samples that the rewriting was written against. `test` holds pytest's
 * arguments, in which `{package}` is the package's folder wherever it then is.
 */
export const PROJECTS = [];
