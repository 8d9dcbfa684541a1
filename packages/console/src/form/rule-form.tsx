import { isObject, stepNames } from "@weir/rule-schema";
import { useSession } from "../app/session.ts";
import { patched } from "../model/paths.ts";
import { valueText } from "../ui/wording.ts";
import { ConditionEditor } from "./condition-editor.tsx";
import { FIELD_NAMES, type Form, FormContext, useForm } from "./form-context.ts";
import {
  Choice,
  ChoiceSetting,
  DurationSetting,
  FlagSetting,
  ListInput,
  More,
  Setting,
  TextInput,
  TextSetting,
} from "./inputs.tsx";
import { Outputs } from "./outputs.tsx";
import { StepList } from "./step-list.tsx";

const AFTER_MATCH = {
  noSkip: "Report overlapping matches too",
  skipPastLastEvent: "Start afresh after its last event",
  skipToNext: "Start afresh after its first event",
  skipToFirst: "Start afresh at the first event of a step",
  skipToLast: "Start afresh at the last event of a step",
};

// biome-ignore format: a list
const IN_FORM = [
  "id", "description", "keyBy", "within", "afterMatch", "pattern", "having", "select", "timeouts", "suppress",
  "filter", "from", "typeField", "enabled", "tests",
];

export function RuleForm(form: Form) {
  const others = Object.keys(form.editing.document ?? {}).filter((name) => !IN_FORM.includes(name));
  return (
    <FormContext value={form}>
      <div className="rule-form">
        <datalist id={FIELD_NAMES}>
          {form.fields.map(({ name }) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        <div className="settings">
          <TextSetting path={["id"]} label="Rule name" parse={(text) => text} />
          <KeySetting />
          <DurationSetting path={["within"]} label="Time window" hint="From a match's first event." />
          <Setting path={["description"]} label="Description" wide>
            {({ value, set }, described) => (
              <textarea
                {...described}
                rows={1}
                value={valueText(value)}
                onChange={({ target }) => set(target.value || undefined)}
              />
            )}
          </Setting>
        </div>
        <h2>Steps</h2>
        <StepList path={["pattern"]} />
        <h2>When it matches</h2>
        <div className="settings">
          <AfterMatch />
          <Outputs />
        </div>
        <More title="Last check, silence and timeouts" path={[]} names={["having", "suppress", "timeouts"]}>
          <ConditionEditor path={["having"]} label="Report only if" example="sum($orders.amount) > 1000" />
          <DurationSetting path={["suppress"]} label="Then stay silent for" hint="For the same key." />
          <FlagSetting path={["timeouts"]} label="Also report partial matches that run out of time" />
        </More>
        <More title="Input" path={[]} names={["filter", "from", "typeField", "enabled"]}>
          <ConditionEditor path={["filter"]} label="See only events where" example="type == login" />
          <SourceSetting />
          <TextSetting
            path={["typeField"]}
            label="Field of the event type"
            placeholder="type"
            list={FIELD_NAMES}
          />
          <FlagSetting path={["enabled"]} label="Enabled" usual />
        </More>
        {others.length > 0 && (
          <p className="json-only">
            Kept as it is, and edited in the JSON view: <code>{others.join(", ")}</code>
          </p>
        )}
      </div>
    </FormContext>
  );
}

function KeySetting() {
  return (
    <Setting path={["keyBy"]} label="For each" hint="Each key is matched apart.">
      {({ value, set }, described) => {
        const keys: unknown[] = Array.isArray(value) && value.length > 0 ? value : [value ?? ""];
        // One key in an array gives results another shape, so an array stays one until a key is removed.
        const write = (next: unknown[]) =>
          set(
            next.length > 1 || (Array.isArray(value) && keys.length === 1 && next[0])
              ? next
              : next[0] || undefined,
          );
        return (
          <ListInput noun="key field" items={keys} onChange={write}>
            {(at) => (
              <TextInput
                {...(at === 0 ? described : { "aria-label": `Key field ${at + 1}` })}
                list={FIELD_NAMES}
                placeholder="a field"
                value={keys[at]}
                onText={(text) => write(keys.with(at, text))}
              />
            )}
          </ListInput>
        );
      }}
    </Setting>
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
      <Setting path={["afterMatch"]} label="After a match" wide>
        {({ set }, described) => (
          <Choice
            {...described}
            value={isObject(current) ? current.strategy : (current ?? "noSkip")}
            choices={AFTER_MATCH}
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
    <Setting path={["from"]} label="Reads">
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
