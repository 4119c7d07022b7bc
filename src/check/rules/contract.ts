import { buildContractGraph } from "../contracts/build-graph.js";
import { type Configuration, readConfigurations } from "../contracts/configuration.js";
import { faultIn, type Inputs, judgeContract } from "../contracts/judge-contract.js";
import { InvalidContract, type OptionTable } from "../contracts/option-table.js";
import type { Problem } from "../finding.js";
import type { CheckContext, Rule } from "../rule.js";

/** The contracts of import-linter's configuration, and the same tables under `[tool.pkgtree]`. */
export const contract: Rule = (context) =>
  readConfigurations(context.project).flatMap((configuration) => {
    const { session, contracts } = configuration;
    try {
      return contracts.length > 0 ? judgeAll(context, configuration) : [withoutContracts(session)];
    } catch (error) {
      if (!(error instanceof InvalidContract)) throw error;
      for (const each of contracts)
        context.verdicts.push({ name: nameOf(each), ...each.placeOf(), verdict: "invalid" });
      return [faultIn(session, "the configuration of contracts", error)];
    }
  });

function judgeAll(context: CheckContext, configuration: Configuration): Problem[] {
  const inputs: Inputs = {
    customTypes: configuration.session.list("contract_types", []).map((line) => line.replace(/\s*:.*/, "")),
    graph: buildContractGraph(context, configuration),
    silences: context.silences,
  };
  return configuration.contracts.flatMap((options) => {
    const name = nameOf(options);
    const { problems, ...verdict } = judgeContract(name, options, inputs);
    context.verdicts.push({ name, ...options.placeOf(), ...verdict });
    return problems;
  });
}

function nameOf(options: OptionTable): string {
  return options.text("name") || options.text("id") || options.text("type");
}

/** Most likely a table is misspelled, and the check would pass for ever. */
function withoutContracts(session: OptionTable): Problem {
  const fix = "Give each a section [importlinter:contract:NAME], or a table in the list called contracts.";
  return { severity: "warning", ...session.placeOf(), message: "no contract is defined here", fix, about: [] };
}
