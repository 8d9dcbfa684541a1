import { FencedError, RefusedError, WorkerError } from "./client.ts";
import { isRefusedSignIn } from "./kafkajs.ts";

export interface Fault extends Error {
  /** The protocol's name for the error. */
  type?: string;
  code?: string | number;
  retriable?: boolean;
  /** The topic that Kafka gave the error for. */
  topic?: string;
}

const CERTIFICATE_FAULT = /CERT|ERR_SSL|UNABLE_TO_VERIFY|ERR_OSSL/;
const SIGN_IN_FAULTS = ["SASL_AUTHENTICATION_FAILED", "UNSUPPORTED_SASL_MECHANISM", "ILLEGAL_SASL_STATE"];

/** Kafka's own words for these do not say what to do. */
const EXPLANATIONS: Record<string, string> = {
  UNKNOWN_TOPIC_OR_PARTITION: "It does not exist, or the broker has not heard of it yet",
  INVALID_RECORD:
    "It does not take a record. A topic with cleanup.policy=compact takes none without a key, and a rule " +
    "without keyBy gives none: set cleanup.policy=delete on the topic, or give the rule a keyBy",
  NOT_ENOUGH_REPLICAS: "It has fewer replicas in sync than its min.insync.replicas",
};

/** Makes the fault name its topic or partition. */
export function faultIn({ topic, partition }: { topic: string; partition?: number }, fault: Fault): Fault {
  const where = partition === undefined ? `the topic "${topic}"` : `partition ${partition} of "${topic}"`;
  const message = `Kafka answers ${fault.type} for ${where}. ${EXPLANATIONS[fault.type ?? ""] ?? fault.message}.`;
  return Object.assign(fault, { topic, message });
}

/** Returns the error to throw, or undefined if trying again may help. */
export function lastingError(fault: Fault, touched: string): Error | undefined {
  const { type = "", message, topic } = fault;
  const subject = topic === undefined ? touched : `the topic "${topic}"`;
  if (fault instanceof WorkerError || fault instanceof RefusedError) return fault;
  if (type === "INVALID_PRODUCER_EPOCH") return new FencedError(message);
  if (type.endsWith("AUTHORIZATION_FAILED")) {
    return new WorkerError(`Kafka denies this user access to ${subject} (${type}).`);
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
  if (isRefusedSignIn(fault) || SIGN_IN_FAULTS.includes(type))
    return new WorkerError(`Kafka refused the sign-in: ${message}`);
  if (CERTIFICATE_FAULT.test(String(fault.code))) {
    return new WorkerError(
      `The TLS connection to Kafka failed: ${message.replace("Connection error: ", "").trim()}`,
    );
  }
  if (type === "" || fault.retriable) return undefined;
  return new RefusedError(topic ? message : `Kafka answers ${type} for ${subject}. ${message}.`);
}
