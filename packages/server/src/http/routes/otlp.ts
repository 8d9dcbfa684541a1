import { z } from "zod";
import { isOtlp } from "../../ingest/read-batch.ts";
import { badRequest, unsupportedEncoding } from "../../refusal.ts";
import { type Route, type RouteContext, route } from "../route.ts";

const answer = z.object({
  partialSuccess: z.object({ rejectedLogRecords: z.int(), errorMessage: z.string().optional() }).optional(),
});

/** The path and the answer that an OpenTelemetry exporter expects, so that it needs only the service's address. */
export function otlpRoutes({ supervisor }: RouteContext): Route[] {
  return [
    route({
      method: "POST",
      path: "/v1/logs",
      operation: "sendOtlpLogs",
      summary: "Take OTLP logs in JSON, each record as a flat event",
      role: "sender",
      body: z.looseObject({ resourceLogs: z.array(z.unknown()).optional() }),
      responses: { 200: answer },
      async handle({ body, request }) {
        if (request.headers["content-type"]?.includes("protobuf"))
          throw unsupportedEncoding("OTLP is read as JSON only. Set the exporter's encoding to json.");
        if (/^\s*\{\s*\}\s*$/.test(body.text)) return {};
        if (!isOtlp(body.text))
          throw badRequest('OTLP logs are a JSON object that starts with "resourceLogs".');
        const { rejected } = (await supervisor.require().sequencer.takeEvents({ body })).receipt;
        if (rejected.length === 0) return {};
        return {
          partialSuccess: { rejectedLogRecords: rejected.length, errorMessage: rejected[0]?.message },
        };
      },
    }),
  ];
}
