import { counted, grouped } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { BookmarkPlus } from "lucide-react";
import { useMemo, useState } from "react";
import type { Editing } from "../editor/use-editing.ts";
import { testsOf } from "../model/carry-tests.ts";
import { freeName } from "../model/paths.ts";
import { Timeline } from "../timeline/timeline.tsx";
import { Badge, Button, Tabs } from "../ui/controls.tsx";
import { Failure, Notice } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction, useSettled } from "../ui/use-async.ts";
import { valueText } from "../ui/wording.ts";
import type { Choice } from "../worker/explaining.ts";
import type { Trial } from "../worker/sample.ts";
import { type Adjusting, AdviceLine } from "./advice.tsx";
import { Funnel, Hints, missesOf, NearMisses } from "./explanation.tsx";
import { Inspector } from "./inspector.tsx";
import { ResultList } from "./result-list.tsx";
import { TestList } from "./test-list.tsx";
import type { Finished, Trying } from "./use-trial.ts";
import { runJob, useJob } from "./workers.ts";

export type DetailTab = "results" | "misses" | "funnel" | "tests";

interface OutcomeViewProps extends Finished {
  trying: Trying;
  editing: Editing;
  rule: RuleDocument | undefined;
  emptied: ReadonlyMap<string, string>;
  adjusting: Adjusting;
  /** Kept outside, since this view is gone for as long as a changed sample is read. */
  tab: DetailTab;
  setTab(tab: DetailTab): void;
}

export function OutcomeView({
  trying,
  trial,
  outcome,
  editing,
  rule,
  emptied,
  adjusting,
  tab,
  setTab,
}: OutcomeViewProps) {
  const [chosen, setChosen] = useState<{ choice: Choice; trial: Trial }>();
  // An event stays chosen while the rule is edited. A result's number means nothing in another run.
  const choice = useMemo((): Choice | undefined => {
    if (chosen?.trial.sample !== trial.sample) return undefined;
    return chosen.trial === trial ? chosen.choice : { kind: "event", place: chosen.choice.place };
  }, [chosen, trial]);
  const choose = (next: Choice | undefined) => setChosen(next && { choice: next, trial });
  const inspection = useJob(
    "inspect",
    useMemo(() => choice && { trial, choice }, [trial, choice]),
  );

  const tested = useSettled(rule, 300);
  const { functions, shared } = trial;
  const testing = useJob(
    "test",
    useMemo(() => tested && { rule: tested, shared, functions }, [tested, shared, functions]),
  );
  const verdicts = testing.value;
  const failing = verdicts?.filter(({ passed }) => !passed).length ?? 0;
  const tests = testsOf(editing.document);
  const explanation = trying.explanation.value;
  const missed = explanation && missesOf(explanation);
  const misses = missed?.reduce((sum, { attempts }) => sum + attempts, 0);
  const keeping = useAction();

  async function keep(keyOf?: number) {
    const name = freeName(
      trial.sample.name.replace(/^Test: /, ""),
      tests.map((test) => test.name),
      " ",
    );
    const test = await runJob("keepTest", { trial, name, keyOf });
    editing.set(["tests", tests.length], test);
    setTab("tests");
    toast(`Added the test “${name}” to the draft.`);
  }

  const { counts, errors } = outcome;
  const untimed = trying.survey.value?.untimed;
  const tally = (count: number | undefined, kind = "") =>
    count !== undefined && <span className={`tally ${kind}`}>{grouped(count)}</span>;
  const tabs = {
    results: <>Results {tally(counts.match + counts.timeout)}</>,
    misses: <>Near misses {tally(misses)}</>,
    funnel: "Funnel",
    tests: (
      <>
        Tests{" "}
        {failing > 0 ? (
          <span className="tally error">{failing} failing</span>
        ) : emptied.size > 0 ? (
          <span className="tally warning">{emptied.size} out of date</span>
        ) : (
          tally(tests.length)
        )}
      </>
    ),
  };

  return (
    <div className={rule && !trying.isCurrent ? "outcome stack stale" : "outcome stack"}>
      <div className="outcome-head">
        <p className="figures" role="status">
          <span className="match">
            <b>{grouped(counts.match)}</b> {counts.match === 1 ? "match" : "matches"}
          </span>
          {(counts.timeout > 0 || trial.rule.timeouts) && (
            <span className="timeout">
              <b>{grouped(counts.timeout)}</b> {counts.timeout === 1 ? "timeout" : "timeouts"}
            </span>
          )}
          {counts.late > 0 && (
            <span className="late">
              <b>{grouped(counts.late)}</b> late
            </span>
          )}
          {trial.rule.keyBy !== undefined && (
            <span>
              <b>{grouped(outcome.lanes.length)}</b> {outcome.lanes.length === 1 ? "key" : "keys"}
            </span>
          )}
        </p>
        {!rule && <Badge kind="warning">Of the last valid draft</Badge>}
        <Button
          icon={BookmarkPlus}
          disabled={keeping.busy || !trying.isCurrent}
          onClick={() => keeping.run(keep)}
        >
          Keep as a test
        </Button>
      </div>
      <Failure error={keeping.error} />
      {trial.sample.advanceTo !== undefined && (
        <Notice>
          This test stops the clock at {valueText(trial.sample.advanceTo)}. The explanations let it run on.
        </Notice>
      )}
      {counts.cutShort > 0 && trial.sample.test === undefined && (
        <p className="muted small">
          {counted(counts.cutShort, "match was", "matches were")} decided only by the end of the sample. The
          awaited event might still have come.
        </p>
      )}
      {errors.map(({ code, count, message }) => (
        <Notice key={code} kind="warning">
          {code === "missing-time" && untimed ? (
            <>
              <strong>The rule needs a time, which {counted(count, "event lacks", "events lack")}.</strong>
              <AdviceLine note={untimed} {...adjusting} />
            </>
          ) : (
            `${counted(count, "error")}: ${message}`
          )}
        </Notice>
      ))}
      {explanation && <Hints explanation={explanation} adjust={adjusting.adjust} />}
      {outcome.lanes.length > 0 && (
        <Timeline
          key={trial.sample.id}
          outcome={outcome}
          endings={missed}
          choice={choice}
          marked={inspection.value?.places}
          onChoose={choose}
        />
      )}
      {choice && (
        <Inspector
          inspection={inspection}
          onClose={() => choose(undefined)}
          onKeepKey={
            outcome.lanes.length > 1 && trying.isCurrent
              ? () => keeping.run(() => keep(choice.place))
              : undefined
          }
        />
      )}
      <div className="details">
        <Tabs label="Details of the trial" tabs={tabs} current={tab} onChange={setTab}>
          <div className="of-trial">
            {tab === "results" && (
              <ResultList outcome={outcome} onChoose={choose} onWhy={() => setTab("misses")} />
            )}
            {tab === "misses" && <NearMisses explanation={trying.explanation} onChoose={choose} />}
            {tab === "funnel" && <Funnel explanation={trying.explanation} />}
          </div>
          {tab === "tests" && (
            <TestList
              editing={editing}
              trial={trying.isCurrent ? trial : undefined}
              verdicts={verdicts}
              emptied={emptied}
              isSettled={tested === rule && !testing.loading}
              onTry={(sample) => {
                trying.setSample(sample);
                setTab("results");
              }}
            />
          )}
        </Tabs>
      </div>
    </div>
  );
}
