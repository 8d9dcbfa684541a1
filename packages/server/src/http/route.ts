import type { FastifyReply, FastifyRequest } from "fastify";
import type { z } from "zod";
import type { Supervisor } from "../owner/supervisor.ts";
import type { Context } from "../owner/term.ts";
import { badRequest } from "../refusal.ts";
import type { StateDatabase } from "../state/tables.ts";
import type { Body } from "./bodies.ts";
import type { Role } from "./schemas/status.ts";

/** What routes work with. */
export interface RouteContext extends Context {
  supervisor: Supervisor;
  /** The one that holds the state. */
  database: StateDatabase;
  /** Aborts when the service begins to stop. */
  stopping: AbortSignal;
}

interface Call<Params, Query, Headers> {
  params: Params;
  query: Query;
  headers: Headers;
  /** Empty for a route that declares none. */
  body: Body;
  request: FastifyRequest;
  reply: FastifyReply;
}

type Parameters<Value> = z.ZodType<Value> & Pick<z.ZodObject, "shape">;

/** One declaration serves the checks of a request and the OpenAPI document. */
export interface Route<Params = unknown, Query = unknown, Headers = unknown> {
  method: "GET" | "POST" | "PUT" | "DELETE";
  /** As OpenAPI writes it: `/v1/rules/{id}`. */
  path: string;
  operation: string;
  summary: string;
  role: Role | "anyone";
  params?: Parameters<Params>;
  query?: Parameters<Query>;
  headers?: Parameters<Headers>;
  body?: z.ZodType;
  /** By status: the schema of a JSON answer, or another media type. Every other answer is a `Problem`. */
  responses: Record<number, z.ZodType | `${string}/${string}`>;
  handle(call: Call<Params, Query, Headers>): unknown;
}

/** Lets the schemas type the handler. */
export function route<Params, Query, Headers>(declared: Route<Params, Query, Headers>): Route {
  return declared;
}

export function checked<Value>(schema: z.ZodType<Value>, value: unknown, part: string): Value {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const faults = error.issues.map(({ path, message }) => [...path, message].join(": "));
  throw badRequest(`A fault in the ${part}. ${faults.join("; ")}.`);
}
