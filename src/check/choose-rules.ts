import { badInput } from "../errors.js";
import { describeSetting, type StoredSettings } from "../scan/settings.js";
import { didYouMean } from "../suggest.js";
import { RULE_NAMES, type RuleName } from "./rule-names.js";

export interface RuleChoice {
  /** Only these rules, in place of the `select` setting. `all` stands for every rule. */
  select?: readonly string[] | undefined;
  /** Not these rules, besides those of the `ignore` setting. */
  ignore?: readonly string[] | undefined;
}

/** The rules to run, and those of them that the user named. */
export function chooseRules(
  settings: StoredSettings,
  choice: RuleChoice,
): { active: RuleName[]; requested: RuleName[] } {
  const fromSettings = (key: "select" | "ignore") => ruleNames(settings.values[key], describeSetting(settings, key));
  const [selectedHere, selectedThere] = [ruleNames(choice.select, "--select"), fromSettings("select")];
  const requested = selectedHere.length > 0 ? selectedHere : selectedThere;
  // Selecting a rule on the command line outweighs ignoring it in the settings.
  const ignored = [...ruleNames(choice.ignore, "--ignore"), ...(selectedHere.length > 0 ? [] : fromSettings("ignore"))];
  const active = RULE_NAMES.filter(
    (rule) => (requested.length === 0 || requested.includes(rule)) && !ignored.includes(rule),
  );
  return { active, requested };
}

function ruleNames(written: readonly string[] | undefined, where: string): RuleName[] {
  return (written ?? [])
    .flatMap((list) => list.split(",").map((each) => each.trim()))
    .flatMap((name) => {
      if (name === "all") return RULE_NAMES;
      if (RULE_NAMES.includes(name as RuleName)) return [name as RuleName];
      const containing = name ? RULE_NAMES.find((rule) => rule.includes(name.replace(/s$/, ""))) : undefined;
      const near = didYouMean(name, RULE_NAMES) ?? (containing && `Did you mean ${containing}?`);
      throw badInput(`${where}: there is no rule "${name}"`, near ?? `The rules are ${RULE_NAMES.join(", ")}.`);
    });
}
