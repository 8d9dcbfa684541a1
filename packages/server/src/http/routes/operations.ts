import { LONGEST_DELAY_MS } from "@weir/runtime";
import { z } from "zod";
import { notFound } from "../../refusal.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import { ruleParams } from "../schemas/rules.ts";

export function operationRoutes({ supervisor, settings, log }: RouteContext): Route[] {
  return [
    route({
      method: "DELETE",
      path: "/v1/rules/{id}/quarantine",
      operation: "liftQuarantine",
      summary: "Let a quarantined rule run again",
      role: "admin",
      params: ruleParams,
      responses: { 200: z.object({ id: z.string(), quarantine: z.null() }) },
      async handle({ params: { id } }) {
        const { matcher, sequencer } = supervisor.require();
        if (!matcher.runtime.quarantined.has(id))
          throw notFound(`No rule ${JSON.stringify(id)} is quarantined.`);
        await sequencer.command({ kind: "lift", id });
        log("info", "A quarantine was lifted.", { rule: id });
        return { id, quarantine: null };
      },
    }),
    route({
      method: "POST",
      path: "/v1/watermark/reset",
      operation: "resetWatermark",
      summary: "Move a watermark that is ahead of the clock back behind it",
      role: "admin",
      responses: { 200: z.object({ watermark: z.number().nullable() }) },
      async handle() {
        const { matcher, sequencer } = supervisor.require();
        const now = Date.now();
        if (matcher.runtime.time > now) {
          // Far enough back for what senders that batch still hold.
          const time = now - LONGEST_DELAY_MS - (settings.engine.lateness ?? 0);
          await sequencer.command({ kind: "rewind", time });
          log("info", "The watermark was reset.", { watermark: time });
        }
        const { watermark } = matcher.engine;
        return { watermark: Number.isFinite(watermark) ? watermark : null };
      },
    }),
  ];
}
