import { IdleClock, isStuckAhead, SHIPPER_TIME_FIELDS } from "@weir/runtime";
import { version } from "../../../../../package.json";
import { NO_TOTALS } from "../../matching/saved-state.ts";
import { describeQuarantine } from "../../matching/standing.ts";
import { roleOf } from "../access.ts";
import { type Route, type RouteContext, route } from "../route.ts";
import { access, health, status } from "../schemas/status.ts";

export function statusRoutes({ supervisor, settings, metrics, feed }: RouteContext): Route[] {
  return [
    route({
      method: "GET",
      path: "/v1/status",
      operation: "getStatus",
      summary: "Totals and settings",
      role: "reader",
      responses: { 200: status },
      handle() {
        const { matcher, ticker } = supervisor.term ?? {};
        const { name, engine, processingTime, idleTimeout, functions = {} } = settings;
        const finite = (value: number | undefined) => (Number.isFinite(value) ? value : null);
        const partialMatches = matcher?.engine.counters().partialMatches ?? 0;
        return {
          version,
          name,
          status: supervisor.phase,
          watermark: finite(matcher?.engine.watermark),
          watermarkAhead: matcher !== undefined && isStuckAhead(matcher.engine.watermark, Date.now()),
          catchingUp: ticker?.catchingUp ?? false,
          cursor: String(feed.head),
          totals: { ...(matcher?.totals ?? NO_TOTALS), waiting: matcher?.pending ?? 0, partialMatches },
          engine: { ...engine, ...(processingTime && { processingTime }) },
          time: {
            fields: [engine.timeField ?? "timestamp"].flat(),
            fallbackFields: engine.timeField === undefined ? SHIPPER_TIME_FIELDS : [],
            guessesUnit: engine.timeUnit === undefined && engine.timeFormat === undefined,
            idleTimeoutFollowsSenders: idleTimeout === undefined,
          },
          idleTimeout: finite((matcher?.idleClock ?? new IdleClock(idleTimeout)).timeout),
          quarantined: [...(matcher?.runtime.quarantined ?? [])].map(([id, quarantine]) => ({
            id,
            ...describeQuarantine(quarantine),
          })),
          functions: Object.keys(functions),
        };
      },
    }),
    route({
      method: "GET",
      path: "/v1/access",
      operation: "getAccess",
      summary: "Whether a token is needed, and the role of the one sent",
      role: "anyone",
      responses: { 200: access },
      handle: ({ request }) => ({
        tokenNeeded: settings.access.roles.size > 0,
        role: roleOf(settings.access, request.headers) ?? null,
      }),
    }),
    route({
      method: "GET",
      path: "/healthz",
      operation: "getHealth",
      summary: "Whether the process answers",
      role: "anyone",
      responses: { 200: health },
      handle: () => ({ status: supervisor.phase }),
    }),
    route({
      method: "GET",
      path: "/readyz",
      operation: "getReadiness",
      summary: "Whether the process takes events",
      role: "anyone",
      responses: { 200: health, 503: health },
      handle({ reply }) {
        if (supervisor.phase !== "running") reply.code(503).header("retry-after", "1");
        return { status: supervisor.phase };
      },
    }),
    route({
      method: "GET",
      path: "/metrics",
      operation: "getMetrics",
      summary: "Prometheus metrics",
      role: "reader",
      responses: { 200: "text/plain" },
      handle({ reply }) {
        reply.type(metrics.registry.contentType);
        return metrics.registry.metrics();
      },
    }),
  ];
}
