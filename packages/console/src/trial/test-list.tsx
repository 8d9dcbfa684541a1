import { counted, failureLines, type RuleTestResult } from "@weir/authoring";
import type { RuleTest } from "@weir/rule-schema";
import { BookmarkPlus, Play, Trash2 } from "lucide-react";
import type { Editing } from "../editor/use-editing.ts";
import { testsOf } from "../model/carry-tests.ts";
import { freeName, isSame } from "../model/paths.ts";
import { Badge, Button, IconButton } from "../ui/controls.tsx";
import { Empty, Failure } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction } from "../ui/use-async.ts";
import { valueText } from "../ui/wording.ts";
import type { Sample, Trial } from "../worker/sample.ts";
import { sampleOfTest } from "./samples.ts";
import { runJob } from "./workers.ts";

interface TestListProps {
  editing: Editing;
  /** Undefined while the draft is ahead of it. */
  trial: Trial | undefined;
  verdicts: RuleTestResult[] | undefined;
  /** The tests that pass only for want of a field, each with that field. */
  emptied: ReadonlyMap<string, string>;
  /** Whether the verdicts are of the draft as it is now. */
  isSettled: boolean;
  onTry(sample: Sample): void;
}

const matchesOf = ({ matches, timeouts = [] }: RuleTest) =>
  [matches, timeouts].map((results) =>
    results.map((result) => JSON.stringify(Object.entries(result).sort())).sort(),
  );

function Verdict({ verdict, isEmptied }: { verdict: RuleTestResult | undefined; isEmptied: boolean }) {
  if (!verdict) return <Badge>Waiting</Badge>;
  if (!verdict.passed) return <Badge kind="invalid">Fails</Badge>;
  return isEmptied ? <Badge kind="warning">Out of date</Badge> : <Badge kind="enabled">Passes</Badge>;
}

export function TestList({ editing, trial, verdicts, emptied, isSettled, onTry }: TestListProps) {
  const tests = testsOf(editing.document);
  const { run, busy, error } = useAction();
  if (tests.length === 0) {
    return (
      <Empty icon={BookmarkPlus} title="The rule has no tests">
        <p>Keep a sample as a test, and the service refuses any later edit that changes its results.</p>
      </Empty>
    );
  }

  async function accept(test: RuleTest, at: number) {
    if (!trial) return;
    const kept = await runJob("keepTest", {
      trial: { ...trial, sample: sampleOfTest(test) },
      name: test.name,
    });
    // The name told why these events match or do not, and is untrue once that changes.
    const names = tests.map(({ name }) => name);
    const result = kept.matches.length === 0 ? "no match" : counted(kept.matches.length, "match", "matches");
    const name = isSame(matchesOf(kept), matchesOf(test))
      ? test.name
      : freeName(`${result} in ${counted(test.events.length, "event")}`, names, " #");
    editing.set(["tests", at], { ...kept, name });
    if (name !== test.name)
      toast(`The test is now called “${name}”, since it no longer shows “${test.name}”.`);
  }

  return (
    <>
      <Failure error={error} />
      <ul className="rows">
        {[...tests.entries()].map(([at, test]) => {
          const verdict = verdicts?.length === tests.length ? verdicts[at] : undefined;
          const name = valueText(test.name);
          return (
            <li key={at}>
              <div className="test">
                <Verdict verdict={isSettled ? verdict : undefined} isEmptied={emptied.has(name)} />
                <input
                  aria-label={`Name of test ${at + 1}`}
                  data-draft
                  value={name}
                  onChange={({ target }) => editing.set(["tests", at, "name"], target.value)}
                />
                <span className="muted">{counted(test.events.length, "event")}</span>
                <IconButton
                  icon={Play}
                  label={`Try the events of “${name}”`}
                  onClick={() => onTry(sampleOfTest(test))}
                />
                <IconButton
                  icon={Trash2}
                  label={`Remove the test “${name}”`}
                  onClick={() =>
                    editing.set(["tests"], tests.length > 1 ? tests.toSpliced(at, 1) : undefined)
                  }
                />
              </div>
              {emptied.has(name) && (
                <p className="muted">
                  None of its events has “{emptied.get(name)}”, so it no longer shows what its name says.
                  Saving removes it.
                </p>
              )}
              {verdict && !verdict.passed && (
                <div>
                  <pre>{failureLines(verdict).join("\n")}</pre>
                  <Button disabled={busy || !trial || !isSettled} onClick={() => run(() => accept(test, at))}>
                    Accept the new results
                  </Button>
                </div>
              )}
            </li>
          );
        })}
      </ul>
    </>
  );
}
