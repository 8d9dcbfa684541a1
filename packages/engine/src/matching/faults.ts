/** The error results for events that cannot be matched. */
import type { HostFunctions } from "@weir/conditions";
import type { ErrorResult } from "../results.ts";

class HostFunctionError extends Error {}

function messageOf(fault: unknown): string {
  return fault instanceof Error ? fault.message : typeof fault === "string" ? fault : "an unknown error";
}

/** Makes each function's exception name the function. */
export function withNamedFaults(functions: HostFunctions): HostFunctions {
  const named = Object.entries(functions).map(([name, call]) => [
    name,
    (...args: unknown[]): unknown => {
      try {
        return call(...args);
      } catch (cause) {
        throw new HostFunctionError(`The function ${name}() threw: ${messageOf(cause)}`, { cause });
      }
    },
  ]);
  return Object.fromEntries(named);
}

export function faultResult(fault: unknown, event: unknown): ErrorResult {
  return fault instanceof HostFunctionError
    ? { type: "error", code: "function-failed", message: fault.message, event }
    : {
        type: "error",
        code: "unreadable-event",
        message: `Reading the event threw: ${messageOf(fault)}`,
        event,
      };
}

export function notAnObject(event: unknown): ErrorResult {
  const kind =
    event === null || event === undefined
      ? `${event}`
      : Array.isArray(event)
        ? "an array"
        : `a ${typeof event}`;
  return {
    type: "error",
    code: "not-an-object",
    message: `An event must be an object, and this is ${kind}.`,
    event,
  };
}

export function missingTime(event: unknown, fields: readonly string[], rule: string): ErrorResult {
  const names = fields.map((field) => JSON.stringify(field)).join(" or ");
  const message =
    `The event has no time in ${names}, and the rule ${JSON.stringify(rule)} needs one. ` +
    "Name the field that holds the time, or use processing time.";
  return { type: "error", code: "missing-time", message, event };
}

export function unreadableTime(event: unknown, value: unknown, format: string | undefined): ErrorResult {
  const shown =
    typeof value === "string"
      ? JSON.stringify(value.slice(0, 80))
      : typeof value === "object"
        ? "in this event"
        : String(value);
  const expected =
    format === undefined
      ? "a number, ISO 8601 text or a Date; other text needs a time format"
      : `the format ${JSON.stringify(format)}`;
  return {
    type: "error",
    code: "unreadable-time",
    message: `The time ${shown} cannot be read. Expected ${expected}.`,
    event,
  };
}

export function futureEvent(event: unknown, time: number): ErrorResult {
  const date = new Date(time);
  const message =
    `The event is dated ${Number.isNaN(date.getTime()) ? time : date.toISOString()}, more than a day past the ` +
    "clock, and its neighbour is not. It was not matched, since it would have made all later events late.";
  return { type: "error", code: "future-event", message, event };
}

export const REENTRANT_CALL =
  "A function that a rule calls must not call the engine. Keep what it needs, and act once the engine has returned.";
