import { isObject } from "@weir/rule-schema";
import { type Path, patched, valueAt } from "../model/paths.ts";
import { ConditionEditor } from "./condition-editor.tsx";
import { usePlace } from "./form-context.ts";
import {
  Choice,
  ChoiceSetting,
  DurationSetting,
  FlagSetting,
  More,
  numberOrText,
  Setting,
  TextInput,
  TextSetting,
} from "./inputs.tsx";

const COUNTS = { once: "Once", exactly: "Exactly", atLeast: "At least", between: "Between" };
const REPEATS = {
  relaxed: "Other events may come",
  consecutive: "Nothing may come",
  allowCombinations: "Try every combination",
};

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
      <Setting path={[...path, "times"]} label="How often">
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
        <ChoiceSetting path={[...path, "repeat"]} label="Between repeats" choices={REPEATS} />
      )}
      {((isObject(times) && !isGroup) || valueAt(step, ["greedy"]) !== undefined) && (
        <FlagSetting path={[...path, "greedy"]} label="Take as many as come, and report no shorter match" />
      )}
    </>
  );
}

interface StepOptionsProps {
  path: Path;
  isGroup: boolean;
  isMember: boolean;
  isNot: boolean;
}

/** Each is offered where it has a meaning, and also wherever it is set, so that it can be taken out. */
export function StepOptions({ path, isGroup, isMember, isNot }: StepOptionsProps) {
  const { value: step } = usePlace(path);
  const has = (name: string) => valueAt(step, [name]) !== undefined;
  return (
    <More title="More options" path={path} names={["subtype", "within", "gap", "until", "optional"]}>
      {!isGroup && (
        <TextSetting path={[...path, "subtype"]} label="Event type" hint="“auth” also takes “auth.login”." />
      )}
      {((path.at(-1) !== 0 && !isMember) || has("within")) && (
        <DurationSetting
          path={[...path, "within"]}
          label={isNot ? "Stays away for" : "Comes within"}
          hint="From the event before."
        />
      )}
      {(has("times") || has("gap")) && (
        <DurationSetting path={[...path, "gap"]} label="Longest gap" hint="Between two repeats." />
      )}
      {(has("times") || has("until")) && (
        <ConditionEditor path={[...path, "until"]} label="Repeat until" example="action == logout" />
      )}
      {((!isMember && !isNot) || has("optional")) && (
        <FlagSetting path={[...path, "optional"]} label="A match may skip this step" />
      )}
    </More>
  );
}
