import type { RuleDocument } from "@weir/rule-schema";
import { useMemo, useState } from "react";
import { useSession } from "../app/session.ts";
import type { DraftPlace } from "../editor/drafts.ts";
import { useSources } from "../editor/sources.ts";
import { useAsync, useSettled, useStable } from "../ui/use-async.ts";
import type { Outcome } from "../worker/outcome.ts";
import { running, type Sample, type Trial } from "../worker/sample.ts";
import { recallSample, rememberSample, sampleOfTest, testsOf } from "./samples.ts";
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
    return recallSample(place) ?? (test && sampleOfTest(test));
  });
  // Without what makes no difference to the results, so that typing a description runs nothing.
  const wanted = useStable(rule && { ...running(rule), description: undefined });
  const tried = useSettled(wanted, TYPING_PAUSE_MS);
  const sources = useSources(tried);
  const feeding = useStable(sources.loading ? undefined : sources.value?.all);

  const trial = useMemo(
    (): Trial | undefined =>
      sample && tried && feeding && { sample, rule: tried, sources: feeding, functions },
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

  const rules = useStable(trial ? [trial.rule, ...trial.sources] : []);
  const survey = useJob(
    "survey",
    useMemo(() => sample && { sample, rules, functions }, [sample, rules, functions]),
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
    error: survey.error ?? sources.error ?? run.error,
    setSample(next: Sample) {
      setSample(next);
      rememberSample(place, next);
    },
    /** Keeps the sample for a draft that has become a rule. */
    handOver: (to: DraftPlace) => sample && rememberSample(to, sample),
  };
}
