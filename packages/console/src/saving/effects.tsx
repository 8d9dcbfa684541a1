/** What a change would do, shown before it is made. */
import { counted, grouped, type NumberedMatch } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { useMemo } from "react";
import { useSession } from "../app/session.ts";
import { valueAt } from "../model/paths.ts";
import type { Validation } from "../service/rules.ts";
import { useJob } from "../trial/workers.ts";
import { Loading, Notice } from "../ui/states.tsx";
import { useStable } from "../ui/use-async.ts";
import { keyLabel, timeText } from "../ui/wording.ts";
import type { Trial } from "../worker/sample.ts";
import { DrainChoice, partialMatches, useDraining } from "./change.tsx";

interface SampleEffectProps {
  hasSample: boolean;
  /** Undefined until its sources are known. */
  trial: Trial | undefined;
  before: RuleDocument | undefined;
}

/** Says so if the sample's time settings are not the service's. */
export function TimeWarning({ trial }: { trial: Trial | undefined }) {
  const service = useStable(useSession().status.engine);
  const { value = [] } = useJob(
    "timeDifferences",
    useMemo(() => trial && { trial, service }, [trial, service]),
  );
  if (value.length === 0) return null;
  return (
    <Notice kind="warning">
      <strong>
        The sample's time settings are not the service's, so the rule may behave differently there.
      </strong>
      {value.map((sentence) => (
        <p key={sentence}>{sentence}</p>
      ))}
    </Notice>
  );
}

export function SampleEffect({ hasSample, trial, before }: SampleEffectProps) {
  const input = useMemo(() => trial && { trial, before }, [trial, before]);
  const { value: diff, error } = useJob("compare", input);
  const example = (sign: string, { id, key, start, events }: NumberedMatch) => (
    <li key={sign + id}>
      {sign} {keyLabel(key)} at {timeText(start)}, {counted(Object.values(events).flat().length, "event")}
    </li>
  );

  return (
    <section className="effect" aria-label="On the sample">
      <h3>On the sample</h3>
      {!hasSample && (
        <p className="muted">Add events under Try it out to see which matches this gains and loses.</p>
      )}
      {error && <p className="muted">The versions cannot be compared: {error.message}</p>}
      {hasSample && !diff && !error && <Loading>Comparing…</Loading>}
      {diff?.windowsEmptied.map((name) => (
        <p key={name}>
          <b className="warning">The window “{name}” starts empty,</b> since it now takes other events or has
          another key. Until it has filled again, alerts may be missed.
        </p>
      ))}
      {diff && hasSample && (
        <>
          <p className="figures">
            <span className={diff.gained.count > 0 ? "success" : ""}>
              <b>{grouped(diff.gained.count)}</b> gained
            </span>
            <span className={diff.lost.count > 0 ? "error" : ""}>
              <b>{grouped(diff.lost.count)}</b> lost
            </span>
            <span className={diff.changed.count > 0 ? "warning" : ""}>
              <b>{grouped(diff.changed.count)}</b> changed
            </span>
          </p>
          <p className="muted">
            From {grouped(diff.matches.before)} to {counted(diff.matches.after, "match", "matches")}, in{" "}
            {counted(diff.events, "event")}. {diff.errors[0]?.message}
          </p>
          <ul className="muted">
            {diff.gained.examples.map((match) => example("Gained:", match))}
            {diff.lost.examples.map((match) => example("Lost:", match))}
            {diff.changed.examples.map(({ after }) => example("Changed:", after))}
          </ul>
        </>
      )}
    </section>
  );
}

/** What storing `document` would do to the partial matches of the rule that runs under `id`. */
export function usePartialMatchEffect(id: string, document: unknown, validation: Validation | undefined) {
  const isEnabled = useSession().rules.some((rule) => rule.id === id && rule.state !== "disabled");
  const change = validation?.change;
  // A disabled rule keeps its partial matches, but reports none of them.
  const disables = isEnabled && valueAt(document, ["enabled"]) === false;
  const draining = useDraining(change && (disables || !change.keepsPartialMatches) ? [id] : []);
  return { validation, disables, draining };
}

type PartialMatchEffectProps = ReturnType<typeof usePartialMatchEffect> & { isNew: boolean };

export function PartialMatchEffect({ validation, isNew, disables, draining }: PartialMatchEffectProps) {
  function content() {
    if (isNew) return <p className="muted">A new rule has none. It begins with the next event.</p>;
    if (!validation) return <Loading>Asking the service…</Loading>;
    const { change, valid } = validation;
    if (!change)
      return (
        <p className="muted">
          {valid ? "No version of it runs now." : "Known once the service would take the rule."}
        </p>
      );
    const count = partialMatches(change.partialMatches);
    if (change.keepsPartialMatches && !disables) {
      return (
        <p>
          <b className="success">Kept.</b> The rule goes on with its {count}.
        </p>
      );
    }
    return (
      <>
        <p>
          <b className="warning">The rule {disables ? "stops" : "starts afresh"}.</b> Its {count} will be{" "}
          {draining.drain ? "finished by the old version" : disables ? "left unreported" : "dropped"}.
        </p>
        <DrainChoice {...draining} />
      </>
    );
  }
  return (
    <section className="effect" aria-label="Partial matches">
      <h3>Partial matches</h3>
      {content()}
    </section>
  );
}
