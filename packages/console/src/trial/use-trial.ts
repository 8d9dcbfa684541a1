import type { RuleDocument, RuleTest } from "@weir/rule-schema";
import { useMemo, useState } from "react";
import { useSession } from "../app/session.ts";
import type { DraftPlace } from "../editor/drafts.ts";
import { useSources } from "../editor/sources.ts";
import { useStable } from "../editor/use-checked.ts";
import { useSettled } from "../ui/use-async.ts";
import { running, type Sample, type Trial } from "../worker/sample.ts";
import { recallSample, rememberSample, sampleOfTest, testsOf } from "./samples.ts";
import { useJob } from "./workers.ts";

const TYPING_PAUSE_MS = 200;

export type Trying = ReturnType<typeof useTrial>;

/** The sample, and what the rule does with it. `rule` is undefined while the draft has a problem. */
export function useTrial(place: DraftPlace, rule: RuleDocument | undefined, document: unknown) {
  const functions = useStable(useSession().status.functions);
  const [sample, setSample] = useState(() => {
    const [test] = testsOf(document) as (RuleTest | undefined)[];
    return recallSample(place) ?? (test && sampleOfTest(test));
  });
  // Without what makes no difference to the results, so that typing a description runs nothing.
  const tried = useSettled(useStable(rule && { ...running(rule), description: undefined }), TYPING_PAUSE_MS);
  const sources = useSources(tried);
  const feeding = sources.loading ? undefined : sources.value?.all;

  const trial = useMemo(
    (): Trial | undefined =>
      sample && tried && feeding && { sample, rule: tried, sources: feeding, functions },
    [sample, tried, feeding, functions],
  );
  const surveyed = useMemo(
    () => sample && { sample, rules: trial ? [trial.rule, ...trial.sources] : [], functions },
    [sample, trial, functions],
  );
  const survey = useJob("survey", surveyed);
  const outcome = useJob("outcome", trial);
  // The results come first; a second worker would compete with them for the processor.
  const explanation = useJob("explain", outcome.loading || outcome.error ? undefined : trial);

  return {
    sample,
    trial,
    survey,
    outcome,
    explanation,
    error: survey.error ?? sources.error ?? outcome.error,
    setSample(next: Sample) {
      setSample(next);
      rememberSample(place, next);
    },
    /** Keeps the sample for a draft that has become a rule. */
    handOver: (to: DraftPlace) => sample && rememberSample(to, sample),
  };
}
