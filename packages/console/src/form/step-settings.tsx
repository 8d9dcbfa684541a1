import { isObject, type PatternNode } from "@weir/rule-schema";
import { ABSENCE_LABEL, CHOICES, STEP_LABELS } from "../model/labels.ts";
import { type Path, patched, valueAt } from "../model/paths.ts";
import { numberOrText } from "../model/typed-values.ts";
import { ConditionEditor } from "./condition-editor.tsx";
import { usePlace } from "./form-context.ts";
import {
  Choice,
  ChoiceSetting,
  DurationSetting,
  FlagSetting,
  More,
  Setting,
  TextInput,
  TextSetting,
} from "./inputs.tsx";

const COUNTS = { once: "Once", exactly: "Exactly", atLeast: "At least", between: "Between" };

function countOf(times: unknown): keyof typeof COUNTS {
  if (!isObject(times)) return times === undefined ? "once" : "exactly";
  return times.max === undefined ? "atLeast" : "between";
}

export function RepeatSettings({ path, isGroup }: { path: Path; isGroup: boolean }) {
  const { value: step, set: setStep } = usePlace(path);
  const times = valueAt(step, ["times"]);
  const count = countOf(times);

  function choose(next: keyof typeof COUNTS) {
    const min = Number(isObject(times) ? times.min : times) || 2;
    const changes = {
      once: { times: undefined, repeat: undefined, gap: undefined, until: undefined, greedy: undefined },
      exactly: { times: min, greedy: undefined },
      atLeast: { times: { min } },
      between: { times: { min, max: min + 1 } },
    };
    setStep(patched(step, changes[next]));
  }

  return (
    <>
      <Setting path={[...path, "times"]} label={STEP_LABELS.times}>
        {({ set }, described) => {
          const bound = (label: string, name?: "min" | "max") => (
            <TextInput
              aria-label={label}
              inputMode="numeric"
              className="count"
              value={name ? valueAt(times, [name]) : times}
              // An emptied input must not take its own control away.
              onText={(text) =>
                set(name ? patched(times, { [name]: numberOrText(text) ?? "" }) : (numberOrText(text) ?? ""))
              }
            />
          );
          return (
            <div className="joined">
              <Choice {...described} value={count} choices={COUNTS} onChoose={choose} />
              {count === "exactly" && bound("Number of times")}
              {isObject(times) && bound("Fewest times", "min")}
              {count === "between" && bound("Most times", "max")}
            </div>
          );
        }}
      </Setting>
      {count !== "once" && (
        <ChoiceSetting path={[...path, "repeat"]} label={STEP_LABELS.repeat} choices={CHOICES.repeat} />
      )}
      {((isObject(times) && !isGroup) || valueAt(step, ["greedy"]) !== undefined) && (
        <FlagSetting path={[...path, "greedy"]} label={STEP_LABELS.greedy} />
      )}
    </>
  );
}

export function TimeLimit({ node }: { node: PatternNode }) {
  const label = node.negated ? ABSENCE_LABEL : STEP_LABELS.within;
  return <DurationSetting path={[...node.parts, "within"]} label={label} hint="From the event before." />;
}

/** Each is offered where it has a meaning, and also wherever it is set, so that it can be taken out. */
export function StepOptions({ node }: { node: PatternNode }) {
  const { kind, parts: path, written, parent, negated } = node;
  const has = (name: string) => written[name] !== undefined;
  const isInSequence = parent === undefined || parent.kind === "group";
  const hasEventBefore =
    parent?.kind !== "anyOrder" && (parent?.kind === "anyOf" ? parent : node).position > 0;
  return (
    <More
      title="More options"
      path={path}
      names={["subtype", "gap", "until", "optional", ...(negated ? [] : ["within"])]}
    >
      {kind === "step" && (
        <TextSetting
          path={[...path, "subtype"]}
          label={STEP_LABELS.subtype}
          hint="“auth” also takes “auth.login”."
        />
      )}
      {!negated && (hasEventBefore || has("within")) && <TimeLimit node={node} />}
      {(has("times") || has("gap")) && (
        <DurationSetting path={[...path, "gap"]} label={STEP_LABELS.gap} hint="Between two repeats." />
      )}
      {(has("times") || has("until")) && (
        <ConditionEditor path={[...path, "until"]} label={STEP_LABELS.until} example="action == logout" />
      )}
      {((isInSequence && !negated) || has("optional")) && (
        <FlagSetting path={[...path, "optional"]} label={STEP_LABELS.optional} />
      )}
    </More>
  );
}
