// Schemas by id, from a registry that speaks Confluent's REST API. An id's schema never changes, so each is
// fetched once. Only "there is no such schema" is an answer; anything else is an outage, and is tried again.
import { setTimeout as sleep } from "node:timers/promises";
import { backOff } from "../back-off.ts";
import { basicAuthorization, requestJson } from "../http.ts";
import type { AvroDecoder } from "./avro.ts";

export interface RegistryOptions {
  /** A user and password in it are sent as basic authentication. */
  url: string;
  username?: string;
  password?: string;
}

export type KnownSchema =
  | { format: "json" }
  | { format: "avro"; decode: AvroDecoder }
  | { format: "missing" | "unusable"; message: string };

/** The registry has not answered yet. */
export class Pending {
  /** Resolves when it is worth looking again. */
  readonly ready: Promise<void>;
  /** Why the last attempt failed, if it did. */
  readonly fault: Error | undefined;

  constructor(ready: Promise<void>, fault: Error | undefined) {
    this.ready = ready;
    this.fault = fault;
  }
}

interface Entry {
  schema?: KnownSchema;
  pending?: Pending;
  fault?: Error;
  attempts: number;
  firstAskedAt: number;
  askedAt: number;
}

interface StoredSchema {
  schema: string;
  schemaType?: string;
  references?: { subject: string; version: number }[] | null;
}

const SCHEMA_NOT_FOUND = 40403;
/** A replica of the registry may hear of a new schema a moment after a producer has used it. */
const REPLICATION_MS = 2000;
const MISSING_KEPT_MS = 60_000;
/** Records that only look framed could name any id. */
const MOST_ENTRIES = 10_000;

export class SchemaRegistry {
  readonly #base: URL;
  readonly #name: string;
  readonly #headers: Record<string, string> = {
    accept: "application/vnd.schemaregistry.v1+json, application/json",
  };
  readonly #mostItems: number;
  readonly #signal: AbortSignal;
  readonly #entries = new Map<number, Entry>();

  constructor({ url, ...given }: RegistryOptions, mostItems: number, signal: AbortSignal) {
    const { origin, pathname, username, password } = new URL(url);
    this.#base = new URL(pathname.replace(/\/*$/, "/"), origin);
    this.#name = `The schema registry at ${this.#base}`;
    const user = given.username ?? decodeURIComponent(username);
    if (user)
      this.#headers.authorization = basicAuthorization(user, given.password ?? decodeURIComponent(password));
    this.#mostItems = mostItems;
    this.#signal = signal;
  }

  /** `writtenAt` is the timestamp of the record that names the id. */
  lookUp(id: number, writtenAt: number): KnownSchema | Pending {
    const entry = this.#entries.get(id) ?? this.#add(id);
    const { schema, askedAt, firstAskedAt } = entry;
    if (schema && schema.format !== "missing") return schema;
    const isSettled = askedAt >= Math.min(writtenAt, firstAskedAt) + REPLICATION_MS;
    if (schema && isSettled && Date.now() - askedAt < MISSING_KEPT_MS) return schema;
    entry.pending ??= new Pending(this.#attempt(id, entry), entry.fault);
    return entry.pending;
  }

  #add(id: number): Entry {
    if (this.#entries.size >= MOST_ENTRIES) this.#entries.clear();
    const entry = { attempts: 0, firstAskedAt: Date.now(), askedAt: -Infinity };
    this.#entries.set(id, entry);
    return entry;
  }

  async #attempt(id: number, entry: Entry): Promise<void> {
    try {
      if (entry.attempts++ > 0) await sleep(backOff(entry.attempts), undefined, { signal: this.#signal });
      const askedAt = Date.now();
      Object.assign(entry, { schema: await this.#load(id), askedAt, fault: undefined });
    } catch (error) {
      entry.fault = error as Error;
    }
    entry.pending = undefined;
  }

  async #load(id: number): Promise<KnownSchema> {
    const stored = await this.#get(`schemas/ids/${id}`);
    if (!stored) return { format: "missing", message: `${this.#name} has no schema with the id ${id}.` };
    // Some registries leave the type out for JSON Schema too.
    const type = stored.schemaType ?? (isJsonSchema(stored.schema) ? "JSON" : "AVRO");
    if (type === "JSON") return { format: "json" };
    if (type !== "AVRO") {
      return { format: "unusable", message: `The schema ${id} is ${type}. Weir reads Avro and JSON.` };
    }
    const texts = await this.#withReferences(stored, new Set());
    // Most workers read no Avro, and need not load its library.
    const { avroDecoder } = await import("./avro.ts");
    try {
      const schemas = texts.map((text) => JSON.parse(text));
      return { format: "avro", decode: avroDecoder(schemas, this.#mostItems) };
    } catch (error) {
      return {
        format: "unusable",
        message: `The schema ${id} is not valid Avro: ${(error as Error).message}`,
      };
    }
  }

  /** Each schema comes after those that it refers to. */
  async #withReferences({ schema, references }: StoredSchema, seen: Set<string>): Promise<string[]> {
    const texts: string[] = [];
    for (const { subject, version } of references ?? []) {
      const path = `subjects/${encodeURIComponent(subject)}/versions/${Number(version)}?deleted=true`;
      if (seen.has(path)) continue;
      seen.add(path);
      const referred = await this.#get(path);
      if (referred) texts.push(...(await this.#withReferences(referred, seen)));
    }
    return [...texts, schema];
  }

  async #get(path: string): Promise<StoredSchema | undefined> {
    const request = { headers: this.#headers, signal: this.#signal };
    const { status, json } = await requestJson(this.#name, new URL(path, this.#base), request);
    if (status === 200 && typeof json.schema === "string") return json as unknown as StoredSchema;
    if (status === 404 && json.error_code === SCHEMA_NOT_FOUND) return undefined;
    const advice =
      status === 401 || status === 403
        ? " Check its user and password."
        : status < 500
          ? " Check its URL."
          : "";
    throw new Error(`${this.#name} answers ${status} for ${path}, and gives no schema.${advice}`);
  }
}

function isJsonSchema(text: string): boolean {
  try {
    const schema = JSON.parse(text);
    return schema.type === "object" || schema.$schema !== undefined;
  } catch {
    return false;
  }
}
