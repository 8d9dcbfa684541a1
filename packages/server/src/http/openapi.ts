import { STATUS_CODES } from "node:http";
import { ruleJsonSchema } from "@weir/rule-schema";
import { z } from "zod";
import { version } from "../../../../package.json";
import { type Route, route } from "./route.ts";
import { problem } from "./schemas/common.ts";

type JsonSchema = Record<string, unknown>;

export function openApiRoute(routes: readonly Route[]): Route {
  let document: string | undefined;
  const own = route({
    method: "GET",
    path: "/openapi.json",
    operation: "getOpenApi",
    summary: "This document",
    role: "anyone",
    responses: { 200: z.looseObject({}) },
    handle({ reply }) {
      document ??= openApiDocument([...routes, own]);
      reply.type("application/json");
      return document;
    },
  });
  return own;
}

function openApiDocument(routes: readonly Route[]): string {
  const schemas: JsonSchema = {};

  /** Moves the schemas that have a name to the document's components. */
  function convert(schema: z.ZodType, io: "input" | "output"): JsonSchema {
    const holder = z.toJSONSchema(z.object({ schema }), { io, unrepresentable: "any" });
    Object.assign(schemas, holder.$defs);
    return holder.properties?.schema as JsonSchema;
  }

  function parameters(place: string, declared: Route["query"]) {
    return Object.entries(declared?.shape ?? {}).map(([name, schema]) => ({
      name,
      in: place,
      required: !schema.safeParse(undefined).success,
      description: schema.description,
      schema: convert(schema, "input"),
    }));
  }

  const json = (schema: z.ZodType, io: "input" | "output") => ({
    "application/json": { schema: convert(schema, io) },
  });
  const paths: Record<string, JsonSchema> = {};
  for (const { method, path, operation, summary, role, params, query, headers, body, responses } of routes) {
    const answers = Object.entries(responses).map(([status, answer]) => [
      status,
      {
        description: STATUS_CODES[status],
        content:
          typeof answer === "string" ? { [answer]: { schema: { type: "string" } } } : json(answer, "output"),
      },
    ]);
    paths[path] = {
      ...paths[path],
      [method.toLowerCase()]: {
        operationId: operation,
        summary,
        security: role === "anyone" ? [] : [{ token: [role] }],
        parameters: [
          ...parameters("path", params),
          ...parameters("query", query),
          ...parameters("header", headers),
        ],
        requestBody: body && { required: true, content: json(body, "input") },
        responses: {
          ...Object.fromEntries(answers),
          default: { description: "Refused", content: json(problem, "output") },
        },
      },
    };
  }

  const document = {
    openapi: "3.1.0",
    info: { title: "Weir", version },
    paths,
    components: {
      schemas: { ...schemas, ...ruleSchemas() },
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
  return JSON.stringify(document).replaceAll(
    /"\$ref":"#\/(\$defs|definitions)\//g,
    '"$ref":"#/components/schemas/',
  );
}

/** The published schema is of a rule file: one rule, or an array. */
function ruleSchemas(): JsonSchema {
  return ruleJsonSchema().definitions as JsonSchema;
}
