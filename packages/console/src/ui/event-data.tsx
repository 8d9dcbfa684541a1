import { grouped } from "@weir/authoring";
import { isObject } from "@weir/rule-schema";
import type { StepEvents } from "../model/step-events.ts";
import { valueText } from "./wording.ts";

const MOST_FIELDS = 60;
const LONGEST_VALUE = 500;

/** An event, or a rule's output, as names and values. */
export function Pairs({ of }: { of: unknown }) {
  const pairs = isObject(of) ? Object.entries(of) : [["value", of] as const];
  return (
    <span className="pairs">
      {pairs.slice(0, MOST_FIELDS).map(([name, value]) => {
        const text = valueText(value);
        return (
          <span key={name}>
            <i>{name}</i> {text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text}{" "}
          </span>
        );
      })}
      {pairs.length > MOST_FIELDS && <i>and {grouped(pairs.length - MOST_FIELDS)} more</i>}
    </span>
  );
}

export function EventsByStep({ steps }: { steps: readonly StepEvents[] }) {
  return (
    <dl className="by-step">
      {steps.map(({ step, count, events }) => (
        <div key={step}>
          <dt>{step}</dt>
          {events.map((event, at) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: events have no identity but their place
            <dd key={at}>
              <Pairs of={event} />
            </dd>
          ))}
          {count > events.length && <dd className="muted">and {grouped(count - events.length)} more</dd>}
        </div>
      ))}
    </dl>
  );
}
