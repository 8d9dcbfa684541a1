import { counted, failureLines, type RuleTestResult } from "@weir/authoring";
import type { RuleTest } from "@weir/rule-schema";
import { BookmarkPlus, Play, Trash2 } from "lucide-react";
import type { Editing } from "../editor/use-editing.ts";
import { Badge, Button, IconButton } from "../ui/controls.tsx";
import { Empty, Failure } from "../ui/states.tsx";
import { useAction } from "../ui/use-async.ts";
import { valueText } from "../ui/wording.ts";
import type { Sample, Trial } from "../worker/sample.ts";
import { sampleOfTest, testsOf } from "./samples.ts";
import { runJob } from "./workers.ts";

interface TestListProps {
  editing: Editing;
  /** Undefined while the draft is ahead of it. */
  trial: Trial | undefined;
  verdicts: RuleTestResult[] | undefined;
  /** Whether the verdicts are of the draft as it is now. */
  isSettled: boolean;
  onTry(sample: Sample): void;
}

export function TestList({ editing, trial, verdicts, isSettled, onTry }: TestListProps) {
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
    editing.set(
      ["tests", at],
      await runJob("keepTest", { trial: { ...trial, sample: sampleOfTest(test) }, name: test.name }),
    );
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
                {verdict ? (
                  <Badge kind={verdict.passed ? "enabled" : "invalid"}>
                    {verdict.passed ? "Passes" : "Fails"}
                  </Badge>
                ) : (
                  <Badge>Waiting</Badge>
                )}
                <span>
                  {name} <span className="muted">{counted(test.events.length, "event")}</span>
                </span>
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
