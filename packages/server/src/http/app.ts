import { DatabaseError } from "@weir/store";
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import { z } from "zod";
import { type Log, reasonOf } from "../log.ts";
import { badRequest, notFound, Refusal, unavailable } from "../refusal.ts";
import { requireKnownHost, requireKnownOrigin, requireRole } from "./access.ts";
import { Bodies, type Body } from "./bodies.ts";
import { serveConsole } from "./console-files.ts";
import { askToReconnect } from "./event-source.ts";
import { openApiRoute } from "./openapi.ts";
import { checked, type Route, type RouteContext } from "./route.ts";
import { eventRoutes } from "./routes/events.ts";
import { operationRoutes } from "./routes/operations.ts";
import { otlpRoutes } from "./routes/otlp.ts";
import { resultRoutes } from "./routes/results.ts";
import { ruleChangeRoutes } from "./routes/rule-changes.ts";
import { ruleRoutes } from "./routes/rules.ts";
import { statusRoutes } from "./routes/status.ts";
import { webhookRoutes } from "./routes/webhooks.ts";

export const REQUEST_TIMEOUT_MS = 60_000;
export const MAX_CONNECTIONS = 10_000;

const NO_BODY: Body = { bytes: Buffer.alloc(0), text: "", damaged: false };
const NO_QUERY = z.strictObject({});

export function createApp(context: RouteContext): FastifyInstance {
  const { settings, metrics, log, stopping } = context;
  const app = Fastify({
    requestTimeout: REQUEST_TIMEOUT_MS,
    // Also ends an answer that its client has stopped reading.
    connectionTimeout: 2 * REQUEST_TIMEOUT_MS,
    return503OnClosing: false,
    exposeHeadRoutes: false,
    routerOptions: { maxParamLength: 4096 },
    frameworkErrors: (error, _, reply) =>
      refuse(reply, badRequest(`The URL cannot be read (${error.code}).`)),
  });
  app.server.maxConnections = MAX_CONNECTIONS;

  // Bodies are read by `Bodies`, once the token has been checked, and their content decides their format.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _payload, done) => done(null));

  app.addHook("onRequest", (request, reply, done) => {
    reply.header("x-content-type-options", "nosniff").header("cache-control", "no-store");
    requireKnownHost(settings.access, request.headers);
    const allowed = requireKnownOrigin(settings.access, request.headers);
    if (allowed) reply.headers(crossOriginHeaders(allowed));
    if (allowed && request.method === "OPTIONS") reply.code(204).send();
    else done();
  });
  app.addHook("onSend", (_request, reply, _payload, done) => {
    if (stopping.aborted) reply.header("connection", "close");
    done();
  });
  app.addHook("onResponse", ({ method, routeOptions }, { statusCode: status, elapsedTime }, done) => {
    // The route's pattern, never the URL: a client may have put a token there.
    const route = routeOptions.url ?? "none";
    metrics.requests.inc({ method, route, status });
    log("debug", "Answered a request.", { method, route, status, milliseconds: Math.round(elapsedTime) });
    done();
  });
  app.setErrorHandler((error, _request, reply) => refuse(reply, refusalFor(error, log)));
  app.setNotFoundHandler((_request, reply) =>
    refuse(reply, notFound("No such route. /openapi.json lists them.")),
  );

  const groups = [
    eventRoutes,
    resultRoutes,
    ruleRoutes,
    ruleChangeRoutes,
    webhookRoutes,
    operationRoutes,
    otlpRoutes,
    statusRoutes,
  ];
  const routes = groups.flatMap((group) => group(context));
  const bodies = new Bodies(settings.maxBodySize);
  for (const route of [...routes, openApiRoute(routes)]) {
    app.route({
      method: route.role === "anyone" ? ["GET", "HEAD"] : route.method,
      url: route.path.replaceAll(/\{(\w+)\}/g, ":$1"),
      async handler(request, reply) {
        if (route.role !== "anyone") requireRole(settings.access, request.headers, route.role);
        if (route.role !== "anyone" && stopping.aborted) throw unavailable("The service is stopping.");
        return call(route, bodies, request, reply);
      },
    });
  }
  serveConsole(app);
  return app;
}

function call(route: Route, bodies: Bodies, request: FastifyRequest, reply: FastifyReply): unknown {
  const params = route.params && checked(route.params, request.params, "path");
  const query = checked(route.query ?? NO_QUERY, { ...(request.query as object) }, "query");
  const headers = route.headers && checked(route.headers, request.headers, "headers");
  const handle = (body: Body) => route.handle({ params, query, headers, body, request, reply });
  return route.body ? bodies.use(request.raw, handle) : handle(NO_BODY);
}

function crossOriginHeaders(origin: string): Record<string, string> {
  return {
    "access-control-allow-origin": origin,
    "access-control-allow-methods": "GET, POST, PUT, DELETE",
    "access-control-allow-headers":
      "authorization, content-type, content-encoding, idempotency-key, if-match, if-none-match, last-event-id",
    "access-control-expose-headers": "etag, retry-after, idempotency-replayed",
    vary: "origin",
  };
}

function refusalFor(error: unknown, log: Log): Refusal {
  if (error instanceof Refusal) return error;
  const { statusCode = 500 } = error as { statusCode?: number };
  if (statusCode < 500) return badRequest(reasonOf(error));
  if (error instanceof DatabaseError) {
    log("error", `A request failed. ${error.message}`);
    return unavailable("The service cannot use its database just now.");
  }
  log("error", `A request failed. ${reasonOf(error)}`, { stack: (error as Error).stack });
  return new Refusal(500, "internal", "The service failed to answer. Its log says why.");
}

function refuse(reply: FastifyReply, { status, code, message, details }: Refusal): void {
  if (status === 429 || status === 503) {
    reply.header("retry-after", "1");
    if (askToReconnect(reply, message)) return;
  }
  if (status === 401) reply.header("www-authenticate", 'Bearer realm="weir"');
  reply
    .code(status)
    .type("application/json")
    .send({ code, message, ...details });
}
