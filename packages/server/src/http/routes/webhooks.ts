import { notFound } from "../../refusal.ts";
import type { Delivery } from "../../webhooks/delivery.ts";
import { expiredCursor, unknownCursor } from "../cursors.ts";
import { jsonBody } from "../json-body.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import * as schemas from "../schemas/webhooks.ts";

export function webhookRoutes({ supervisor, feed, database, settings }: RouteContext): Route[] {
  function find(name: string): Delivery {
    const delivery = supervisor.require().webhooks.deliveries.get(name);
    if (!delivery) throw notFound(`There is no webhook ${JSON.stringify(name)}. /v1/webhooks lists them.`);
    return delivery;
  }

  const command = {
    method: "POST",
    role: "admin",
    params: schemas.webhookParams,
    responses: { 200: schemas.webhookStatus },
  } as const;

  const switchTo = (verb: "pause" | "resume", summary: string) =>
    route({
      ...command,
      path: `/v1/webhooks/{name}/${verb}`,
      operation: `${verb}Webhook`,
      summary,
      async handle({ params }) {
        const delivery = find(params.name);
        await delivery.setPaused(verb === "pause");
        return delivery.status;
      },
    });

  return [
    route({
      method: "GET",
      path: "/v1/webhooks",
      operation: "listWebhooks",
      summary: "Each webhook's state and cursor",
      role: "reader",
      responses: { 200: schemas.webhookList },
      handle: () => ({ webhooks: supervisor.require().webhooks.statuses() }),
    }),
    route({
      method: "GET",
      path: "/v1/webhooks/{name}/set-aside",
      operation: "listSetAside",
      summary: "The results that a webhook's receiver refused",
      role: "reader",
      params: schemas.webhookParams,
      query: schemas.setAsideQuery,
      responses: { 200: schemas.setAsidePage },
      async handle({ params: { name }, query: { after, limit } }) {
        find(name);
        const rows = await database.db
          .selectFrom("weir_set_aside")
          .selectAll()
          .where("service", "=", settings.name)
          .where("name", "=", name)
          .where("result", ">", Number(after))
          .orderBy("result")
          .limit(limit + 1)
          .execute();
        const setAside = rows.slice(0, limit).map(({ result, status, written_at }) => ({
          cursor: String(result),
          status,
          time: new Date(written_at).toISOString(),
        }));
        return { setAside, next: setAside.at(-1)?.cursor ?? after, more: rows.length > limit };
      },
    }),
    switchTo("pause", "Stop a webhook's delivery, and keep its cursor"),
    switchTo("resume", "Go on with a webhook's delivery now"),
    route({
      ...command,
      path: "/v1/webhooks/{name}/replay",
      operation: "replayWebhook",
      summary: "Deliver the results after a cursor again",
      body: schemas.replayBody,
      async handle({ params, body }) {
        const delivery = find(params.name);
        const after = Number(jsonBody(schemas.replayBody, body).after ?? feed.trimmed);
        if (after > feed.head) throw unknownCursor(feed.trimmed);
        if (after < feed.trimmed) throw expiredCursor(after, feed.trimmed - after);
        await delivery.replay(after);
        return delivery.status;
      },
    }),
  ];
}
