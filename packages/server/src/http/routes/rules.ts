import { isObject } from "@weir/rule-schema";
import type { StoredRule } from "@weir/store";
import { standingsOf } from "../../matching/standing.ts";
import { notFound } from "../../refusal.ts";
import { etagOf, listsVersion } from "../etags.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import * as schemas from "../schemas/rules.ts";

export function ruleRoutes({ store, supervisor }: RouteContext): Route[] {
  const noRule = (id: string) => notFound(`There is no rule ${JSON.stringify(id)}.`);

  async function find(id: string, abridge: boolean): Promise<StoredRule> {
    const rule = await store.get(id, { abridge });
    if (!rule) throw noRule(id);
    return rule;
  }

  const currentStandings = () => supervisor.term && standingsOf(supervisor.term.matcher.runtime);

  function statusOf(rule: StoredRule, standings: ReturnType<typeof currentStandings>): schemas.RuleStatus {
    const { id, kind, items, readers, version, document, valid, diagnostics, running } = rule;
    const { description, enabled } = isObject(document) ? document : ({} as Record<string, unknown>);
    return {
      id,
      kind,
      items,
      readers,
      version,
      etag: etagOf(version),
      state: valid ? (enabled === false ? "disabled" : "enabled") : "invalid",
      description: typeof description === "string" ? description : undefined,
      runningVersion: running?.version ?? null,
      diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic })),
      counters: supervisor.term?.matcher.engine.ruleCounters(id) ?? null,
      quarantine: null,
      ...standings?.get(id),
    };
  }

  return [
    route({
      method: "GET",
      path: "/v1/rules",
      operation: "listRules",
      summary: "Every rule's state and counters",
      role: "reader",
      query: schemas.listQuery,
      responses: { 200: schemas.ruleList },
      async handle({ query }) {
        const standings = currentStandings();
        const entry = (rule: StoredRule) => ({
          ...statusOf(rule, standings),
          ...(query.documents && { document: rule.document }),
        });
        return { rules: (await store.list({ abridge: true })).map(entry) };
      },
    }),
    route({
      method: "GET",
      path: "/v1/rules/{id}",
      operation: "getRule",
      summary: "A rule's document, with its ETag",
      role: "reader",
      params: schemas.ruleParams,
      query: schemas.readQuery,
      headers: schemas.readHeaders,
      responses: { 200: schemas.ruleDocument },
      async handle({ params, query, headers, reply }) {
        const { version, document, diagnostics } = await find(params.id, query.abridge);
        reply.header("etag", etagOf(version));
        if (listsVersion(headers["if-none-match"] ?? "", version)) return reply.code(304).send();
        const notJson = diagnostics.some(({ code }) => code === "not-json");
        reply.type(notJson ? "text/plain; charset=utf-8" : "application/json");
        return notJson ? String(document) : JSON.stringify(document);
      },
    }),
    route({
      method: "GET",
      path: "/v1/rules/{id}/status",
      operation: "getRuleStatus",
      summary: "A rule's state and counters",
      role: "reader",
      params: schemas.ruleParams,
      responses: { 200: schemas.singleRuleStatus },
      async handle({ params: { id } }) {
        const status = statusOf(await find(id, true), currentStandings());
        // Counting them reads every partial match, which is too much for the list of all rules.
        return { ...status, waitingMatches: supervisor.term?.matcher.engine.waitingMatches(id) ?? 0 };
      },
    }),
    route({
      method: "GET",
      path: "/v1/rules/{id}/history",
      operation: "getRuleHistory",
      summary: "A rule's versions",
      role: "reader",
      params: schemas.ruleParams,
      query: schemas.historyQuery,
      responses: { 200: schemas.ruleHistory },
      async handle({ params, query }) {
        const versions = await store.history(params.id, query);
        if (versions.length === 0) throw noRule(params.id);
        return {
          versions: versions.map(({ id: _id, origin: _origin, diagnostics: _faults, ...version }) => ({
            ...version,
            time: new Date(version.time).toISOString(),
          })),
        };
      },
    }),
  ];
}
