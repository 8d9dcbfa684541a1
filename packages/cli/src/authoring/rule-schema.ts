import { ruleJsonSchema } from "@weir/rule-schema";
import { printJson } from "./output.ts";

export function printRuleSchema(): void {
  printJson(ruleJsonSchema());
}
