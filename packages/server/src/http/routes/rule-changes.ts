import type { SourceRule } from "@weir/authoring";
import { validateRule } from "@weir/conditions";
import { keepsPartialMatches, type RuleChange } from "@weir/engine";
import { InvalidRulesError, type RuleDocument } from "@weir/rule-schema";
import { RuleInUseError, RuleNotFoundError, VersionConflictError, type WriteResult } from "@weir/store";
import type { FastifyReply } from "fastify";
import type { z } from "zod";
import { notFound, Refusal } from "../../refusal.ts";
import type { Body } from "../bodies.ts";
import { conflict, etagOf, listsVersion } from "../etags.ts";
import { jsonBody } from "../json-body.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import { invalidRule, placed, readRuleBody } from "../rule-body.ts";
import * as schemas from "../schemas/rules.ts";

interface ChangeCall {
  params: { id: string };
  headers: z.infer<typeof schemas.changeHeaders>;
  reply: FastifyReply;
}

export function ruleChangeRoutes({ store, supervisor, settings }: RouteContext): Route[] {
  const checkOptions = { functions: settings.functions, limits: settings.engine.limits };
  /** One change at a time, so that what the engine reports for a rule belongs to the request that waits for it. */
  let lastChange: Promise<unknown> = Promise.resolve();

  /** The version that the store must still find, where the request has a precondition. */
  async function expectedVersion({ params: { id }, headers }: ChangeCall): Promise<number | undefined> {
    const { "if-match": wanted, "if-none-match": unwanted } = headers;
    if (wanted === undefined && unwanted === undefined) return undefined;
    const version = (await store.get(id))?.version;
    const holds =
      (wanted === undefined || listsVersion(wanted, version)) && !listsVersion(unwanted ?? "", version);
    if (!holds) throw conflict(id, version);
    return version ?? 0;
  }

  async function applyChange(call: ChangeCall, write: (expectedVersion?: number) => Promise<WriteResult>) {
    const { id } = call.params;
    const { term } = supervisor;
    let applied: RuleChange | undefined;
    const listener = (change: RuleChange) => {
      if (change.id === id) applied = change;
    };
    term?.ruleListeners.add(listener);
    try {
      const stored = await write(await expectedVersion(call));
      // The change is stored. If it cannot run yet, a watcher hands it over later.
      const refreshed = await term?.refreshRules().then(
        () => true,
        () => false,
      );
      const live = refreshed && term === supervisor.term && !term?.failed.aborted;
      const etag = stored.outcome === "removed" ? undefined : etagOf(stored.version);
      call.reply.code(stored.outcome === "created" ? 201 : 200).headers(etag ? { etag } : {});
      const { dropped = 0, draining = 0 } = applied ?? {};
      return {
        id,
        version: stored.version,
        etag,
        outcome: outcomeOf(stored, applied, live),
        dropped,
        draining,
      };
    } finally {
      term?.ruleListeners.delete(listener);
    }
  }

  async function change(
    call: ChangeCall,
    write: (expected?: number) => Promise<WriteResult>,
    rule?: SourceRule,
  ) {
    const done = lastChange.then(() => applyChange(call, write));
    lastChange = done.catch(() => {});
    try {
      return { ...(await done), diagnostics: rule ? warningsOf(rule) : [] };
    } catch (error) {
      throw refusalFor(error, rule);
    }
  }

  function warningsOf(rule: SourceRule) {
    const { diagnostics } = validateRule(rule.document, checkOptions);
    return placed(rule, diagnostics).filter(({ severity }) => severity === "warning");
  }

  function refusalFor(error: unknown, rule: SourceRule | undefined): unknown {
    if (error instanceof VersionConflictError) return conflict(error.id, error.actual || undefined);
    if (error instanceof RuleNotFoundError) return notFound(error.message);
    if (error instanceof RuleInUseError)
      return new Refusal(409, "rule-in-use", error.message, { readers: error.readers });
    if (!(error instanceof InvalidRulesError)) return error;
    return invalidRule(rule ? [...placed(rule, error.diagnostics), ...warningsOf(rule)] : error.diagnostics);
  }

  async function validate(body: Body) {
    let rule: SourceRule | undefined;
    try {
      rule = readRuleBody(body);
      await store.push([rule.document], { dryRun: true });
    } catch (error) {
      const refusal = refusalFor(error, rule);
      if (!(refusal instanceof Refusal && refusal.code === "invalid-rule")) throw refusal;
      return { valid: false, ...refusal.details, change: null };
    }
    const { id } = rule.document as RuleDocument;
    const matcher = supervisor.term?.matcher;
    const running = matcher?.runtime.document(id);
    const effect = running && {
      keepsPartialMatches: keepsPartialMatches(running, rule.document, checkOptions),
      partialMatches: matcher?.engine.ruleCounters(id)?.partialMatches ?? 0,
    };
    return { valid: true, diagnostics: warningsOf(rule), change: effect ?? null };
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
      summary: "Create or change a rule",
      body: schemas.ruleDocument,
      responses: { ...common.responses, 201: schemas.ruleChanged },
      handle(call) {
        const rule = readRuleBody(call.body, call.params.id);
        return change(
          call,
          (expectedVersion) => store.put(rule.document, { ...call.query, expectedVersion }),
          rule,
        );
      },
    }),
    route({
      ...common,
      method: "DELETE",
      path: "/v1/rules/{id}",
      operation: "removeRule",
      summary: "Remove a rule",
      handle: (call) =>
        change(call, (expectedVersion) => store.remove(call.params.id, { ...call.query, expectedVersion })),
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
        return change(call, (expectedVersion) =>
          store.rollback(call.params.id, version, { ...call.query, expectedVersion }),
        );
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
  ];
}

function outcomeOf(stored: WriteResult, applied: RuleChange | undefined, live: boolean | undefined) {
  if (applied && applied.outcome !== "absent") return applied.outcome;
  if (stored.outcome !== "unchanged" && !live) return "pending";
  // The engine had nothing to do, as when an invalid row is removed or mended.
  return stored.outcome === "created" ? "added" : stored.outcome;
}
