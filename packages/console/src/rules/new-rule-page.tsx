import { validateRule } from "@weir/conditions";
import type { RuleDocument } from "@weir/rule-schema";
import { ArrowRight, CircleDot, type LucideIcon, Sigma, TimerOff, Waypoints } from "lucide-react";
import { useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { openNewDraft } from "../editor/drafts.ts";
import { UndoButtons } from "../editor/undo-buttons.tsx";
import { useEditing } from "../editor/use-editing.ts";
import { useRecentFields } from "../editor/use-recent-fields.ts";
import { ConditionEditor } from "../form/condition-editor.tsx";
import { DocumentForm } from "../form/document-form.tsx";
import { FIELD_NAMES } from "../form/form-context.ts";
import { ChoiceSetting, DurationSetting, TextSetting } from "../form/inputs.tsx";
import { KeySetting } from "../form/rule-form.tsx";
import { FIRST_ANSWERS, GOALS, type Goal, MEASURES, ruleFor } from "../model/goals.ts";
import { RULE_LABELS } from "../model/labels.ts";
import { describeRule } from "../model/sentence.ts";
import { numberOrText } from "../model/typed-values.ts";
import { Button } from "../ui/controls.tsx";
import { PageHead } from "../ui/page-head.tsx";

const ICONS: Record<Goal, LucideIcon> = {
  event: CircleDot,
  total: Sigma,
  sequence: Waypoints,
  absence: TimerOff,
};

const CONDITION_LABELS: Record<Goal, [first: string, second?: string]> = {
  event: ["An event where"],
  total: ["Of the events where"],
  sequence: ["First an event where", "Then an event where"],
  absence: ["After an event where", "No event comes where"],
};

function TotalQuestions({ measure = "count" }: { measure?: unknown }) {
  const amount = (name: string, label: string) => (
    <TextSetting path={[name]} label={label} inputMode="decimal" parse={numberOrText} />
  );
  return (
    <>
      <ChoiceSetting path={["measure"]} label="Measure" choices={MEASURES} />
      {measure === "rate" && (
        <ConditionEditor path={["second"]} label="The condition" example="status >= 500" />
      )}
      {measure !== "rate" && measure !== "count" && (
        <TextSetting path={["field"]} label="Of the field" placeholder="amount" list={FIELD_NAMES} />
      )}
      {amount("threshold", measure === "rate" ? "Alert at a percentage of" : "Alert when it reaches")}
      {measure === "rate" && amount("fewest", "Among at least so many events")}
    </>
  );
}

export function NewRulePage() {
  const { rules, shared } = useSession();
  const [goal, setGoal] = useState<Goal>("event");
  const editing = useEditing(...useState(JSON.stringify(FIRST_ANSWERS)));
  const fields = useRecentFields();
  const answers = editing.document ?? {};
  const rule = ruleFor(goal, answers);
  const [first, second] = CONDITION_LABELS[goal];

  return (
    <div className="page narrow">
      <PageHead
        title="New rule"
        heading="What should the rule find?"
        about={
          <>
            You can change everything afterwards, or start from a{" "}
            <a href={linkTo({ page: "templates" })}>template</a>.
          </>
        }
      >
        <UndoButtons editing={editing} />
      </PageHead>
      <fieldset className="goals" aria-label="What the rule should find">
        {(Object.keys(GOALS) as Goal[]).map((name) => {
          const Icon = ICONS[name];
          return (
            <label key={name} className="card">
              <input type="radio" name="goal" checked={name === goal} onChange={() => setGoal(name)} />
              <Icon />
              <strong>{GOALS[name].title}</strong>
              <small>{GOALS[name].example}</small>
            </label>
          );
        })}
      </fieldset>
      <section className="card flush" aria-label="Questions">
        <DocumentForm editing={editing} diagnostics={[]} fields={fields}>
          <div className="settings">
            <TextSetting path={["id"]} label={RULE_LABELS.id} placeholder="new-rule" />
            <KeySetting />
          </div>
          <div className="settings">
            <ConditionEditor path={["first"]} label={first} example="action == transfer" />
            {second && <ConditionEditor path={["second"]} label={second} example="action == pay" />}
            {goal === "total" && <TotalQuestions measure={answers.measure} />}
            {goal !== "event" && <DurationSetting path={["within"]} label="Within" />}
          </div>
        </DocumentForm>
        <div className="card-foot">
          <p className="sentence">
            {validateRule(rule).valid ? (
              describeRule(rule as RuleDocument)
            ) : (
              <span className="muted">
                Once the answers are complete, this line says what the rule finds.
              </span>
            )}
          </p>
          <Button
            tone="primary"
            icon={ArrowRight}
            onClick={() => openNewDraft(rule, [...rules, ...shared], { isWork: true })}
          >
            Continue
          </Button>
        </div>
      </section>
    </div>
  );
}
