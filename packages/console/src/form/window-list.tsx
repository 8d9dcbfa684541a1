import { isObject, stepNames, windowNames } from "@weir/rule-schema";
import { History, Plus, Trash2 } from "lucide-react";
import { useRef } from "react";
import { WINDOW_LABELS } from "../model/labels.ts";
import { freeName, patched } from "../model/paths.ts";
import { followRename } from "../model/rename-step.ts";
import { numberOrText } from "../model/typed-values.ts";
import { Button, IconButton, Labelled } from "../ui/controls.tsx";
import { ConditionEditor } from "./condition-editor.tsx";
import { changeAndFocus } from "./focus.ts";
import { useForm, usePlace } from "./form-context.ts";
import {
  Choice,
  DurationSetting,
  Faults,
  FlagSetting,
  JsonOnly,
  More,
  Setting,
  TextInput,
  TextSetting,
} from "./inputs.tsx";
import { KeyInputs } from "./key-inputs.tsx";

const KEYS = {
  rule: "For each key of the rule",
  own: "For each of another key",
  all: "For all events together",
};

export function WindowList() {
  const { editing } = useForm();
  const { value: windows = {}, set, own } = usePlace(["windows"]);
  const holder = useRef<HTMLDivElement>(null);
  if (!isObject(windows)) return <JsonOnly value={{ windows }} />;
  const entries = Object.entries(windows);
  const taken = [...stepNames(editing.document), ...windowNames(editing.document)];

  function rename(at: number, from: string, to: string) {
    // Taking another's name would swallow that window, and the conditions that read it.
    if (taken.includes(to)) return;
    const renamed = Object.fromEntries(entries.with(at, [to, entries[at]?.[1]]));
    editing.set([], followRename(patched(editing.document, { windows: renamed }), from, to));
  }
  const add = () =>
    changeAndFocus(holder.current, entries.length, () =>
      set({ ...windows, [freeName("recent", taken, "")]: { within: "1h" } }),
    );

  return (
    <div ref={holder} className="steps">
      {entries.map(([name], at) => (
        <WindowCard
          // biome-ignore lint/suspicious/noArrayIndexKey: the name changes as it is typed
          key={at}
          name={name}
          number={at + 1}
          onRename={(to) => rename(at, name, to)}
          onRemove={() => set(entries.length > 1 ? Object.fromEntries(entries.toSpliced(at, 1)) : undefined)}
        />
      ))}
      <Faults of={own} />
      <div className="row tight">
        <Button tone="quiet" icon={Plus} onClick={add}>
          Add a window
        </Button>
        {entries.length === 0 && <small>for a count, a total or a rate of recent events</small>}
      </div>
    </div>
  );
}

interface WindowCardProps {
  name: string;
  number: number;
  onRename(name: string): void;
  onRemove(): void;
}

function WindowCard({ name, number, onRename, onRemove }: WindowCardProps) {
  const path = ["windows", name];
  const { value, own, at } = usePlace(path);
  return (
    <fieldset className="step" aria-label={`Window ${number}`} data-path={at}>
      <div className="step-head">
        <History />
        <h3>Window</h3>
        <IconButton icon={Trash2} label={`Remove window ${number}`} onClick={onRemove} />
      </div>
      <div className="step-body">
        {isObject(value) ? (
          <>
            <div className="settings">
              <Labelled label="Window name">
                {(id) => <TextInput id={id} value={name} onText={onRename} />}
              </Labelled>
              <DurationSetting path={[...path, "within"]} label={WINDOW_LABELS.within} />
              <TextSetting
                path={[...path, "last"]}
                label={WINDOW_LABELS.last}
                inputMode="numeric"
                placeholder="any number"
                parse={numberOrText}
              />
            </div>
            <More title="More options" path={path} names={["where", "keyBy", "excludeCurrent"]}>
              <ConditionEditor
                path={[...path, "where"]}
                label={WINDOW_LABELS.where}
                example="type == login"
              />
              <WindowKey name={name} />
              <FlagSetting path={[...path, "excludeCurrent"]} label={WINDOW_LABELS.excludeCurrent} />
            </More>
          </>
        ) : (
          <JsonOnly value={value} />
        )}
        <Faults of={own} />
      </div>
    </fieldset>
  );
}

function WindowKey({ name }: { name: string }) {
  const ruleKey = useForm().editing.document?.keyBy;
  return (
    <Setting path={["windows", name, "keyBy"]} label={WINDOW_LABELS.keyBy} wide>
      {({ value, set }, described) => {
        const kind =
          value === undefined ? "rule" : Array.isArray(value) && value.length === 0 ? "all" : "own";
        return (
          <>
            <Choice
              {...described}
              value={kind}
              choices={KEYS}
              onChoose={(next) => set({ rule: undefined, all: [], own: ruleKey ?? "" }[next])}
            />
            {kind === "own" && <KeyInputs keyBy={value} onChange={(next) => set(next ?? "")} />}
          </>
        );
      }}
    </Setting>
  );
}
