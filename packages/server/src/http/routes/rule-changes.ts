import type { SourceRule } from "@weir/authoring";
import { validateRule } from "@weir/conditions";
import { keepsPartialMatches } from "@weir/engine";
import { documentKind, type RuleDocument } from "@weir/rule-schema";
import { Refusal } from "../../refusal.ts";
import type { Body } from "../bodies.ts";
import { jsonBody } from "../json-body.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import { placed, readRuleBody } from "../rule-body.ts";
import { RuleWriter, refuseWrite } from "../rule-writer.ts";
import * as schemas from "../schemas/rules.ts";
import { listRoutes } from "./lists.ts";

export function ruleChangeRoutes(context: RouteContext): Route[] {
  const { store, supervisor, settings } = context;
  const checkOptions = { functions: settings.functions, limits: settings.engine.limits };
  const writer = new RuleWriter(context);

  function withWarnings(rule: SourceRule) {
    const { diagnostics } = validateRule(rule.document, checkOptions);
    return {
      rule,
      warnings: placed(
        rule,
        diagnostics.filter(({ severity }) => severity === "warning"),
      ),
    };
  }

  /** What saving would do to the running document of the same id. */
  function effectOf(document: RuleDocument) {
    const matcher = supervisor.term?.matcher;
    const running = matcher?.runtime.document(document.id);
    if (!matcher || !running) return null;
    const [before, after] = [documentKind(running), documentKind(document)];
    if (before !== "rule") return { keepsPartialMatches: true, partialMatches: 0, waitingMatches: 0 };
    return {
      keepsPartialMatches: after === "rule" && keepsPartialMatches(running, document, checkOptions),
      partialMatches: matcher.engine.ruleCounters(document.id)?.partialMatches ?? 0,
      waitingMatches: matcher.engine.waitingMatches(document.id),
    };
  }

  async function validate(body: Body) {
    try {
      const read = withWarnings(readRuleBody(body));
      const { document } = read.rule;
      await store.push([document], { dryRun: true }).catch((error) => refuseWrite(error, read));
      return { valid: true, diagnostics: read.warnings, change: effectOf(document as RuleDocument) };
    } catch (error) {
      if (!(error instanceof Refusal && error.code === "invalid-rule")) throw error;
      return { valid: false, ...error.details, change: null };
    }
  }

  const common = {
    role: "admin",
    params: schemas.ruleParams,
    query: schemas.changeQuery,
    headers: schemas.changeHeaders,
    responses: { 200: schemas.ruleChanged },
  } as const;

  return [
    route({
      ...common,
      method: "PUT",
      path: "/v1/rules/{id}",
      operation: "putRule",
      summary: "Create or change a rule, list or condition",
      body: schemas.ruleDocument,
      responses: { ...common.responses, 201: schemas.ruleChanged },
      async handle(call) {
        const read = withWarnings(readRuleBody(call.body, call.params.id));
        const change = await writer
          .writeOne(call, (expectedVersion) =>
            store.put(read.rule.document, { ...call.query, expectedVersion }),
          )
          .catch((error) => refuseWrite(error, read));
        return { ...change, diagnostics: read.warnings };
      },
    }),
    route({
      ...common,
      method: "DELETE",
      path: "/v1/rules/{id}",
      operation: "removeRule",
      summary: "Remove a rule, list or condition",
      handle: (call) =>
        writer
          .writeOne(call, (expectedVersion) =>
            store.remove(call.params.id, { ...call.query, expectedVersion }),
          )
          .catch(refuseWrite),
    }),
    route({
      ...common,
      method: "POST",
      path: "/v1/rules/{id}/rollback",
      operation: "rollBackRule",
      summary: "Store an old version's document as a new version",
      body: schemas.rollbackBody,
      handle(call) {
        const { version } = jsonBody(schemas.rollbackBody, call.body);
        return writer
          .writeOne(call, (expectedVersion) =>
            store.rollback(call.params.id, version, { ...call.query, expectedVersion }),
          )
          .catch(refuseWrite);
      },
    }),
    route({
      method: "POST",
      path: "/v1/rules/enabled",
      operation: "setRulesEnabled",
      summary: "Enable or disable several rules, all or none",
      role: "admin",
      query: schemas.changeQuery,
      body: schemas.enabledBody,
      responses: { 200: schemas.rulesChanged },
      async handle({ query, body }) {
        const { ids, enabled } = jsonBody(schemas.enabledBody, body);
        return {
          changes: await writer.writeAll(() => store.setEnabled(ids, enabled, query)).catch(refuseWrite),
        };
      },
    }),
    route({
      method: "POST",
      path: "/v1/validate",
      operation: "validateRule",
      summary: "Check a rule as PUT would, and store nothing",
      // It runs the rule's tests, which can be made to take long.
      role: "admin",
      body: schemas.ruleDocument,
      responses: { 200: schemas.validation },
      handle: ({ body }) => validate(body),
    }),
    ...listRoutes(context, writer),
  ];
}
