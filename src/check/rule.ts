import { FileIndex } from "../graph/file-index.js";
import { type ImportGraph, resolveAll, startSkimming } from "../graph/graph.js";
import { inheritPathEdits } from "../graph/inherited-paths.js";
import { type LikelyStrategy, likelyStrategy } from "../graph/likely-strategy.js";
import { MissingPackages } from "../graph/missing-packages.js";
import type { Branches } from "../resolve/branches.js";
import { LoadSteps } from "../resolve/load-steps.js";
import type { Resolver } from "../resolve/resolver.js";
import { baseName, isWithin } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { isPythonScript, scanProject } from "../scan/scan.js";
import { BuildProducts } from "./build-products.js";
import type { ContractVerdict, Problem } from "./finding.js";
import type { RuleName } from "./rule-names.js";
import { Silences } from "./silences.js";

export type Rule = (context: CheckContext) => Problem[];

export interface CheckRequest {
  /** The files and folders to report on; none stands for all. */
  scopes: readonly string[];
  /** The rules that the user named, rather than getting them by default. */
  requested: readonly RuleName[];
  /** What the rules will search most files for. */
  patterns?: readonly RegExp[];
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** What the rules share. Each part is worked out once, when the first rule asks for it. */
export class CheckContext implements ImportGraph {
  /** The sources, and the scripts that have a shebang in place of a suffix. */
  readonly files: readonly string[];
  readonly silences: Silences;
  readonly products: BuildProducts;
  /** Top-level names that were not checked, because there is no environment to look in. */
  readonly unchecked = new Set<string>();
  readonly index = new FileIndex(this);
  readonly verdicts: ContractVerdict[] = [];
  /** The same resolver, with only what has been asked of it, for a rule that needs few answers. */
  readonly lazyResolver: Resolver;
  private isResolved = false;
  private loadSteps: LoadSteps | undefined;
  private missingPackages: MissingPackages | undefined;
  private likely: [LikelyStrategy | undefined] | undefined;

  constructor(
    readonly project: Project,
    private readonly request: CheckRequest,
  ) {
    // First, so that the second thread starts during the scan.
    this.lazyResolver = startSkimming(project, request.patterns).resolver;
    const { sources, others } = scanProject(project);
    this.files = [...sources, ...others.filter((file) => isBareScript(project, file))];
    this.products = new BuildProducts(project);
    this.silences = new Silences(project);
  }

  /** Asking for it resolves every import of the project. */
  get resolver(): Resolver {
    if (!this.isResolved) {
      inheritPathEdits(resolveAll({ resolver: this.lazyResolver, files: this.files }, this.request.onProgress));
      this.isResolved = true;
    }
    return this.lazyResolver;
  }

  get steps(): LoadSteps {
    this.loadSteps ??= new LoadSteps(this.resolver);
    return this.loadSteps;
  }

  get branches(): Branches {
    return this.steps.branches;
  }

  get missing(): MissingPackages {
    this.missingPackages ??= new MissingPackages(this);
    return this.missingPackages;
  }

  get likelyStrategy(): LikelyStrategy | undefined {
    this.likely ??= [likelyStrategy(this, this.missing)];
    return this.likely[0];
  }

  isRequested(rule: RuleName): boolean {
    return this.request.requested.includes(rule);
  }

  /** Whether findings in a file will be shown. Rules about the whole project may pass it over. */
  readonly isWanted = (file: string): boolean => {
    const { scopes } = this.request;
    return scopes.length === 0 || scopes.some((scope) => isWithin(file, scope));
  };
}

function isBareScript({ tree }: Project, file: string): boolean {
  try {
    return !baseName(file).includes(".") && isPythonScript(tree.read(file));
  } catch {
    // Too large or unreadable, with nothing to say that it is Python.
    return false;
  }
}
