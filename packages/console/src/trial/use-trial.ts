import type { RuleDocument } from "@weir/rule-schema";
import { useMemo, useState } from "react";
import { useSession } from "../app/session.ts";
import type { DraftPlace } from "../editor/drafts.ts";
import { useSources } from "../editor/sources.ts";
import { testsOf } from "../model/carry-tests.ts";
import { useAsync, useSettled, useStable } from "../ui/use-async.ts";
import type { Outcome } from "../worker/outcome.ts";
import { running, type Sample, type Trial } from "../worker/sample.ts";
import { asLines, contentOf, recallSample, rememberSample, sampleOfTest } from "./samples.ts";
import { runJob, useJob } from "./workers.ts";

const TYPING_PAUSE_MS = 200;

export type Trying = ReturnType<typeof useTrial>;

export interface Finished {
  trial: Trial;
  outcome: Outcome;
}

/** The sample, and what the rule does with it. `rule` is undefined while the draft has a problem. */
export function useTrial(place: DraftPlace, rule: RuleDocument | undefined, document: unknown) {
  const functions = useStable(useSession().status.functions);
  const [sample, setSample] = useState(() => {
    const [test] = testsOf(document);
    const recalled = recallSample(place);
    // A test may have changed since it was remembered.
    const first =
      recalled?.test === undefined ? undefined : testsOf(document).find(({ name }) => name === recalled.test);
    return first ? sampleOfTest(first) : (recalled ?? (test && sampleOfTest(test)));
  });
  // A sample that is one of the rule's tests follows it, as when a field is renamed in both.
  const followed = useStable(
    sample?.test === undefined
      ? undefined
      : testsOf(document).find(({ name }) => name === sample.test)?.events,
  );
  const [shownEvents, setShownEvents] = useState({ test: sample?.test, events: followed });
  if (sample && followed && (followed !== shownEvents.events || sample.test !== shownEvents.test)) {
    setShownEvents({ test: sample.test, events: followed });
    if (sample.test === shownEvents.test) setSample({ ...sample, ...contentOf(asLines(followed)) });
  }
  // Without what makes no difference to the results, so that typing a description runs nothing.
  const wanted = useStable(rule && { ...running(rule), description: undefined });
  const tried = useSettled(wanted, TYPING_PAUSE_MS);
  const sources = useSources(tried);
  const feeding = sources.loading ? undefined : sources.value;
  const [unknown] = feeding?.unknown ?? [];

  const trial = useMemo(
    (): Trial | undefined =>
      sample && tried && feeding?.unknown.length === 0
        ? { sample, rule: tried, sources: feeding.rules, shared: feeding.shared, functions }
        : undefined,
    [sample, tried, feeding, functions],
  );
  const run = useAsync(
    useMemo(
      () =>
        trial &&
        (async (signal: AbortSignal) => ({ trial, outcome: await runJob("outcome", trial, signal) })),
      [trial],
    ),
  );
  // Most edits pass through a draft with a problem, and the results must not blink.
  const [latest, setLatest] = useState<Finished>();
  if (run.value && run.value !== latest) setLatest(run.value);
  const finished = latest?.trial.sample.id === sample?.id ? latest : undefined;

  // While the draft has a problem, the sample stays read as for the last valid one.
  const readFor = trial ?? latest?.trial;
  const survey = useJob(
    "survey",
    useMemo(() => sample && { ...readFor, sample, functions }, [sample, readFor, functions]),
  );
  // After the results: a second worker would compete with them for the processor.
  const explained = useJob("explain", finished?.trial);

  return {
    sample,
    survey,
    finished,
    /** Whether `finished` is of the draft and the sample as they are now. */
    isCurrent: finished !== undefined && finished.trial === trial && tried === wanted,
    explanation: explained.loading ? { ...explained, value: undefined } : explained,
    error:
      unknown === undefined
        ? (survey.error ?? sources.error ?? run.error)
        : new Error(`The rule reads “${unknown}”, which the service does not have.`),
    setSample(next: Sample) {
      setSample(next);
      rememberSample(place, next);
    },
    /** Keeps the sample for a draft that has become a rule. */
    handOver: (to: DraftPlace) => sample && rememberSample(to, sample),
  };
}
