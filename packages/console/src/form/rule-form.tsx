import { isObject, stepNames, windowNames } from "@weir/rule-schema";
import { useState } from "react";
import { useSession } from "../app/session.ts";
import { CHOICES, RECOVERY_LABEL, RULE_LABELS } from "../model/labels.ts";
import { patched } from "../model/paths.ts";
import { valueText } from "../ui/wording.ts";
import { ConditionEditor } from "./condition-editor.tsx";
import { DocumentForm } from "./document-form.tsx";
import { FIELD_NAMES, type Form, useForm, usePlace } from "./form-context.ts";
import {
  Choice,
  ChoiceSetting,
  DurationSetting,
  FlagSetting,
  More,
  Setting,
  TextSetting,
} from "./inputs.tsx";
import { hasComputedKey, KeyInputs } from "./key-inputs.tsx";
import { Outputs } from "./outputs.tsx";
import { StepList } from "./step-list.tsx";
import { WindowList } from "./window-list.tsx";

/** The path and the label of one of the rule's own properties. */
const property = (name: keyof typeof RULE_LABELS) => ({ path: [name], label: RULE_LABELS[name] });

export function RuleForm(form: Form) {
  const { document = {} } = form.editing;
  const others = Object.keys(document).filter((name) => !Object.hasOwn(RULE_LABELS, name));
  return (
    <DocumentForm {...form}>
      <div className="settings">
        <TextSetting {...property("id")} parse={(text) => text} />
        <KeySetting />
        <TimeWindow />
        <DescriptionSetting />
      </div>
      <More title="Which events it sees" path={[]} names={["filter"]}>
        <ConditionEditor {...property("filter")} example="type == login" />
      </More>
      {document.windows !== undefined && <h2>{RULE_LABELS.windows}</h2>}
      <WindowList />
      <h2>{RULE_LABELS.pattern}</h2>
      <StepList path={["pattern"]} />
      <h2>When it matches</h2>
      <div className="settings">
        <AfterMatch />
        <Outputs />
      </div>
      <More title="Last check, silence and timeouts" path={[]} names={["having", "suppress", "timeouts"]}>
        <ConditionEditor {...property("having")} example="sum($orders.amount) > 1000" />
        <Silence />
        <FlagSetting {...property("timeouts")} />
      </More>
      <More title="Input and output" path={[]} names={["from", "typeField", "report", "enabled"]}>
        <SourceSetting />
        <TextSetting {...property("typeField")} placeholder="type" list={FIELD_NAMES} />
        <FlagSetting {...property("report")} usual />
        <FlagSetting {...property("enabled")} usual />
      </More>
      {others.length > 0 && (
        <p className="json-only">
          Kept as it is, and edited in the JSON view: <code>{others.join(", ")}</code>
        </p>
      )}
    </DocumentForm>
  );
}

export function DescriptionSetting() {
  return (
    <Setting {...property("description")} wide>
      {({ value, set }, described) => (
        <textarea
          {...described}
          rows={1}
          value={valueText(value)}
          onChange={({ target }) => set(target.value || undefined)}
        />
      )}
    </Setting>
  );
}

export function KeySetting() {
  const wide = hasComputedKey(usePlace(["keyBy"]).value);
  return (
    <Setting {...property("keyBy")} hint="A user, a card or another key." wide={wide}>
      {({ value, set }, described) => <KeyInputs keyBy={value} onChange={set} described={described} />}
    </Setting>
  );
}

/** A match of one event takes no time. Beside a window, the empty control would be mistaken for the window's. */
function TimeWindow() {
  const { editing, tree } = useForm();
  const isOneEvent = tree.nodes.length === 1 && !tree.nodes[0]?.loops;
  const [isShown, setShown] = useState(false);
  const isNeeded =
    !isOneEvent || windowNames(editing.document).length === 0 || editing.document?.within !== undefined;
  if (isNeeded && !isShown) setShown(true);
  return isShown && <DurationSetting {...property("within")} hint="From a match's first event." />;
}

/** `suppress` is a plain length of time, until it has a condition of recovery too. */
function Silence() {
  const { value, set } = usePlace(["suppress"]);
  function write(changes: object) {
    const next = patched(isObject(value) ? value : { for: value }, changes);
    set(Object.keys(next).some((name) => name !== "for") ? next : next.for);
  }
  return (
    <>
      <DurationSetting
        path={isObject(value) ? ["suppress", "for"] : ["suppress"]}
        label={RULE_LABELS.suppress}
        hint="For the same key."
        write={(length) => write({ for: length })}
      />
      <ConditionEditor
        path={["suppress", "until"]}
        label={RECOVERY_LABEL}
        example="celsius < 80"
        write={(until) => write({ until })}
      />
    </>
  );
}

function AfterMatch() {
  const { document } = useForm().editing;
  const steps = [...stepNames(document)];
  const current = document?.afterMatch;
  function chosen(strategy: string): unknown {
    if (strategy !== "skipToFirst" && strategy !== "skipToLast")
      return strategy === "noSkip" ? undefined : strategy;
    return isObject(current) ? patched(current, { strategy }) : { strategy, step: steps.at(-1) };
  }
  return (
    <>
      <Setting {...property("afterMatch")} wide>
        {({ set }, described) => (
          <Choice
            {...described}
            value={isObject(current) ? current.strategy : (current ?? "noSkip")}
            choices={CHOICES.afterMatch}
            onChoose={(strategy) => set(chosen(strategy))}
          />
        )}
      </Setting>
      {isObject(current) && (
        <>
          <Setting path={["afterMatch", "step"]} label="That step">
            {({ value, set }, described) => (
              <Choice
                {...described}
                value={value}
                choices={Object.fromEntries(steps.map((it) => [it, it]))}
                onChoose={set}
              />
            )}
          </Setting>
          <ChoiceSetting
            path={["afterMatch", "onMiss"]}
            label="If it took no event"
            choices={{ ignore: "Skip nothing", error: "Report an error too" }}
          />
        </>
      )}
    </>
  );
}

function SourceSetting() {
  const { rules } = useSession();
  const own = useForm().editing.document?.id;
  const others = rules.filter(({ id }) => id !== own).map(({ id }) => [id, `The matches of ${id}`]);
  return (
    <Setting {...property("from")}>
      {({ value, set }, described) => (
        <Choice
          {...described}
          value={value}
          choices={Object.fromEntries([["", "The service's events"], ...others])}
          onChoose={(id) => set(id || undefined)}
        />
      )}
    </Setting>
  );
}
