import { FencedError, RefusedError, WorkerError } from "./client.ts";

export interface Fault extends Error {
  /** The protocol's name for the error. */
  type?: string;
  code?: string | number;
  retriable?: boolean;
}

/** kafkajs wraps a fault once for each layer that might have retried it. */
export function rootFault(error: unknown): Fault {
  let fault = error as Fault & { errors?: Fault[] };
  while (fault.cause instanceof Error || fault.errors?.[0])
    fault = fault.errors?.[0] ?? (fault.cause as Fault);
  return fault;
}

const CERTIFICATE_FAULT = /CERT|ERR_SSL|UNABLE_TO_VERIFY|ERR_OSSL/;
const SIGN_IN_FAULTS = ["SASL_AUTHENTICATION_FAILED", "UNSUPPORTED_SASL_MECHANISM", "ILLEGAL_SASL_STATE"];

/** Returns the error to throw, or undefined if trying again may help. */
export function lastingError(fault: Fault, subject: string): Error | undefined {
  const { type = "", name, message } = fault;
  if (fault instanceof WorkerError) return fault;
  if (type === "INVALID_PRODUCER_EPOCH") return new FencedError(message);
  if (type.endsWith("AUTHORIZATION_FAILED")) {
    return new WorkerError(`Kafka denies this user access to ${subject}: ${message}`);
  }
  if (type === "INVALID_SESSION_TIMEOUT") {
    return new WorkerError("The session timeout lies outside the brokers' group.min/max.session.timeout.ms.");
  }
  if (type === "INCONSISTENT_GROUP_PROTOCOL") {
    return new WorkerError(`Consumers other than Weir's workers use ${subject}. Choose a group of its own.`);
  }
  if (type === "MESSAGE_TOO_LARGE" || type === "RECORD_LIST_TOO_LARGE") {
    return new WorkerError(
      `Kafka refused a batch for ${subject} as too large. Let this user describe the topics' configuration, ` +
        "and restart the worker after lowering max.message.bytes.",
    );
  }
  // A connection that breaks while signing in is reported under the same name as a wrong password.
  const refused = name === "KafkaJSSASLAuthenticationError" && !/connect|timed out/i.test(message);
  if (refused || SIGN_IN_FAULTS.includes(type))
    return new WorkerError(`Kafka refused the sign-in: ${message}`);
  if (CERTIFICATE_FAULT.test(String(fault.code))) {
    return new WorkerError(
      `The TLS connection to Kafka failed: ${message.replace("Connection error: ", "").trim()}`,
    );
  }
  if (name === "KafkaJSProtocolError" && !fault.retriable) return new RefusedError(message);
  return undefined;
}
