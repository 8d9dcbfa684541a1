// The only file that knows kafkajs, which gives connections, SASL and most requests' encodings. Its cluster,
// consumer and producer are not used: they stall on any offline partition, and retry writes unsafely. These
// modules are internal, so package.json pins the version. Nothing that they share is changed, since the
// user's own program may use kafkajs too.
import { connect as connectTcp, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
// @ts-expect-error The module has no types.
import KafkajsBroker from "kafkajs/src/broker/index.js";
// @ts-expect-error The module has no types.
import ConnectionPool from "kafkajs/src/network/connectionPool.js";
// @ts-expect-error The module has no types.
import protocolErrors from "kafkajs/src/protocol/error.js";
// @ts-expect-error The module has no types.
import apiKeys from "kafkajs/src/protocol/requests/apiKeys.js";
// @ts-expect-error The module has no types.
import protocol from "kafkajs/src/protocol/requests/index.js";
import type { Answers } from "./answers.ts";
import type { ConnectionOptions, PasswordSasl } from "./client.ts";
import type { Node } from "./exchanges.ts";
import type { Fault } from "./faults.ts";
import type { SignIn } from "./oauth.ts";
import { type Exchange, WireReader, WireWriter } from "./wire.ts";

const CONNECTION_TIMEOUT_MS = 10_000;
const REQUEST_TIMEOUT_MS = 30_000;
/** How long before its session ends a connection signs in again. By then, a cached token has been replaced. */
const SIGN_IN_AGAIN_MS = 1000;

/** Errors that are newer than kafkajs, by their codes. */
const NEWER_ERRORS: Record<number, Omit<Fault, "name">> = {
  90: { type: "INVALID_PRODUCER_EPOCH", retriable: false, message: "A later producer has this id" },
  100: { type: "UNKNOWN_TOPIC_ID", retriable: true, message: "This server does not host this topic id" },
  103: { type: "INCONSISTENT_TOPIC_ID", retriable: true, message: "The topic has another id now" },
};

const SILENT = { namespace: () => SILENT, debug() {}, info() {}, warn() {}, error() {} };

export interface Security extends Pick<ConnectionOptions, "tls"> {
  clientId: string;
  sasl: PasswordSasl | SignIn | undefined;
}

/** A connection to one broker, and a second one for fetches, which wait. */
export interface Broker {
  /** Throws the answer's first error. */
  ask<Api extends keyof Answers>(api: Api, request: object): Promise<Answers[Api]>;
  /** Leaves the answer's error codes to the caller. */
  askUnchecked<Api extends keyof Answers>(api: Api, request: object): Promise<Answers[Api]>;
  exchange<Answer>(exchange: Exchange<Answer>): Promise<Answer>;
  speaks(api: Exchange<unknown>["api"], version: number): boolean;
}

export function faultOfCode(code: number): Fault {
  return Object.assign(protocolErrors.createErrorFromCode(code), NEWER_ERRORS[code]);
}

/** kafkajs wraps a fault once for each layer that it passes. */
export function rootFault(error: unknown): Fault {
  let fault = error as Fault & { errors?: Fault[] };
  while (fault.name?.startsWith("KafkaJS") && (fault.cause instanceof Error || fault.errors?.[0]))
    fault = fault.errors?.[0] ?? (fault.cause as Fault);
  return fault;
}

/** Tells a refused password from a connection that broke while signing in, which has the same name. */
export const isRefusedSignIn = ({ name, message }: Fault): boolean =>
  name === "KafkaJSSASLAuthenticationError" && !/connect|timed out/i.test(message);

/** kafkajs's own `disconnect` waits for every answer, so sockets are closed by `signal`. */
function socketsUntil(signal: AbortSignal, tls: Security["tls"]) {
  return ({ host, port, onConnect }: Node & { onConnect(): void }): Socket => {
    signal.throwIfAborted();
    const servername = isIP(host) ? undefined : host;
    const socket = tls
      ? connectTls({ host, port, servername, ...(tls === true ? {} : tls) }, onConnect)
      : connectTcp({ host, port }, onConnect);
    const cut = () => socket.destroy(new Error("The connection is closed."));
    signal.addEventListener("abort", cut);
    socket.on("close", () => signal.removeEventListener("abort", cut));
    return socket.setKeepAlive(true, 60_000).setNoDelay(true);
  };
}

/** kafkajs's own OAUTHBEARER takes the broker's refusal for a welcome, so this one reads the reply. */
function saslOf(sasl: Security["sasl"]): object | undefined {
  if (typeof sasl !== "function") return sasl && { ...sasl };
  type Send = (step: object) => Promise<Buffer>;
  const authenticationProvider = ({ saslAuthenticate }: { saslAuthenticate: Send }) => ({
    authenticate: () =>
      sasl((message) =>
        saslAuthenticate({
          request: { encode: () => new WireWriter(false).length(message.length).raw(message).finish() },
          response: { decode: (bytes: Buffer) => bytes.subarray(4), parse: (reply: Buffer) => reply },
        }),
      ),
  });
  return { mechanism: "oauthbearer", authenticationProvider };
}

/** Otherwise the queue looks at itself every millisecond while it is empty, and keeps the process alive. */
function quieten(queue: { pending: unknown[]; scheduleCheckPendingRequests(): void }): void {
  const schedule = queue.scheduleCheckPendingRequests.bind(queue);
  queue.scheduleCheckPendingRequests = () => {
    if (queue.pending.length > 0) schedule();
  };
}

function requestOf<Answer>({ api, version, isFlexible, write, read }: Exchange<Answer>) {
  // The header of a flexible request or answer ends in tags, which kafkajs takes for the body.
  function encode() {
    const request = new WireWriter(isFlexible).noTags();
    write(request);
    const bytes = request.noTags().finish();
    // That is all that kafkajs reads of its own encoder.
    return { buf: bytes, buffer: bytes };
  }
  function decode(bytes: Buffer) {
    const answer = new WireReader(bytes, isFlexible);
    answer.skipTags();
    return { clientSideThrottleTime: answer.int32(), answer: read(answer) };
  }
  return {
    request: { apiKey: apiKeys[api], apiName: api, apiVersion: version, encode },
    response: { decode, parse: ({ answer }: { answer: Answer }) => answer },
  };
}

/** The connections last until `signal` is aborted. */
export async function connectBroker(node: Node, security: Security, signal: AbortSignal): Promise<Broker> {
  const pool = new ConnectionPool({
    ...node,
    clientId: security.clientId,
    sasl: saslOf(security.sasl),
    socketFactory: socketsUntil(signal, security.tls),
    connectionTimeout: CONNECTION_TIMEOUT_MS,
    requestTimeout: REQUEST_TIMEOUT_MS,
    reauthenticationThreshold: SIGN_IN_AGAIN_MS,
    logger: SILENT,
  });
  for (const { requestQueue } of pool.pool) quieten(requestQueue);
  const broker = new KafkajsBroker({ connectionPool: pool, logger: SILENT });
  await broker.connect();
  const encoded = (api: string, request: object) =>
    broker.lookupRequest(apiKeys[api], protocol.requests[api])(request);
  return {
    ask: (api, request) => pool.send(encoded(api, request)),
    askUnchecked(api, request) {
      const { response, ...rest } = encoded(api, request);
      return pool.send({ ...rest, response: { ...response, parse: (answer: unknown) => answer } });
    },
    exchange: (exchange) => pool.send(requestOf(exchange)),
    speaks: (api, version) => broker.versions[apiKeys[api]]?.maxVersion >= version,
  };
}
