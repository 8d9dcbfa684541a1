import { isObject } from "@weir/rule-schema";
import type { StoredRule } from "@weir/store";
import { standingsOf } from "../../matching/standing.ts";
import { notFound } from "../../refusal.ts";
import { etagOf, listsVersion } from "../etags.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import * as schemas from "../schemas/rules.ts";

export function ruleRoutes({ store, supervisor }: RouteContext): Route[] {
  const noRule = (id: string) => notFound(`There is no rule ${JSON.stringify(id)}.`);

  async function find(id: string): Promise<StoredRule> {
    const rule = await store.get(id);
    if (!rule) throw noRule(id);
    return rule;
  }

  const currentStandings = () => supervisor.term && standingsOf(supervisor.term.matcher.runtime);

  function statusOf(rule: StoredRule, standings: ReturnType<typeof currentStandings>): schemas.RuleStatus {
    const { id, version, document, valid, diagnostics, running } = rule;
    const { description, enabled } = isObject(document) ? document : ({} as Record<string, unknown>);
    return {
      id,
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
        return { rules: (await store.list()).map(entry) };
      },
    }),
    route({
      method: "GET",
      path: "/v1/rules/{id}",
      operation: "getRule",
      summary: "A rule's document, with its ETag",
      role: "reader",
      params: schemas.ruleParams,
      headers: schemas.readHeaders,
      responses: { 200: schemas.ruleDocument },
      async handle({ params, headers, reply }) {
        const { version, document, diagnostics } = await find(params.id);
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
      responses: { 200: schemas.ruleStatus },
      handle: async ({ params }) => statusOf(await find(params.id), currentStandings()),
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
          versions: versions.map(({ version, time, author, note, action, drain, document, differences }) => {
            return {
              version,
              time: new Date(time).toISOString(),
              author,
              note,
              action,
              drain,
              document,
              differences,
            };
          }),
        };
      },
    }),
  ];
}
