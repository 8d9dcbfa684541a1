export {
  type LoadedRules,
  type LoadOptions,
  loadRuleFiles,
} from "@weir/authoring/node";
export * from "./authoring-browser.ts";
