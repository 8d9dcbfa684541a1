import { isObject, type Step, stepNames } from "@weir/rule-schema";
import { ArrowDown, ArrowUp, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { freeName, type Path, patched, valueAt } from "../model/paths.ts";
import { followRename } from "../model/rename-step.ts";
import { isNegated } from "../model/sentence.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { ConditionEditor } from "./condition-editor.tsx";
import { changeAndFocus } from "./focus.ts";
import { useForm, usePlace } from "./form-context.ts";
import { ChoiceSetting, Faults, JsonOnly, TextSetting } from "./inputs.tsx";
import { RepeatSettings, StepOptions } from "./step-settings.tsx";

const JOINS = {
  followedBy: "Later on",
  next: "As the very next event",
  followedByAny: "Later on, every one",
  notFollowedBy: "Must not happen",
  notNext: "Must not be the next event",
};

interface StepListProps {
  path: Path;
  /** The number of the step that holds these, with a dot. */
  prefix?: string;
  isAnyOrder?: boolean;
}

export function StepList({ path, prefix = "", isAnyOrder = false }: StepListProps) {
  const { document } = useForm().editing;
  const { value: steps = [], set, own } = usePlace(path);
  // What a card has open belongs to its step, so the cards start afresh when steps change places.
  const [order, setOrder] = useState(0);
  const holder = useRef<HTMLDivElement>(null);
  if (!Array.isArray(steps)) return <JsonOnly value={steps} />;

  const fresh = (...taken: string[]) => ({ name: freeName("step", [...stepNames(document), ...taken], "") });
  const add = (step: object) => changeAndFocus(holder.current, steps.length, () => set([...steps, step]));
  function rearrange(next: unknown[], focused: number) {
    const [first, ...rest] = next;
    // The first step has no join. A NOT keeps its own, since without it the step would mean the opposite.
    const losesJoin = isObject(first) && "contiguity" in first && !isNegated(first as unknown as Step);
    changeAndFocus(holder.current, focused, () => {
      set(losesJoin ? [patched(first, { contiguity: undefined }), ...rest] : next);
      setOrder(order + 1);
    });
  }
  const move = (at: number, to: number) => rearrange(steps.toSpliced(at, 1).toSpliced(to, 0, steps[at]), to);

  return (
    <div ref={holder} className="steps">
      {[...steps.keys()].map((at) => {
        const number = `${prefix}${at + 1}`;
        return (
          <StepCard key={`${order} ${at}`} path={[...path, at]} number={number} isMember={isAnyOrder}>
            <IconButton
              icon={ArrowUp}
              label={`Move step ${number} up`}
              disabled={at === 0}
              onClick={() => move(at, at - 1)}
            />
            <IconButton
              icon={ArrowDown}
              label={`Move step ${number} down`}
              disabled={at === steps.length - 1}
              onClick={() => move(at, at + 1)}
            />
            <IconButton
              icon={Trash2}
              label={`Remove step ${number}`}
              disabled={steps.length === 1}
              onClick={() => rearrange(steps.toSpliced(at, 1), at)}
            />
          </StepCard>
        );
      })}
      <Faults of={own} />
      <div className="row tight">
        <Button icon={Plus} onClick={() => add(fresh())}>
          Add a step
        </Button>
        {!isAnyOrder && (
          <>
            <Button tone="quiet" icon={Plus} onClick={() => add({ group: [fresh()] })}>
              Group of steps
            </Button>
            <Button
              tone="quiet"
              icon={Plus}
              onClick={() => add({ anyOrder: [fresh(), fresh(fresh().name)] })}
            >
              Steps in any order
            </Button>
          </>
        )}
      </div>
    </div>
  );
}

function StepCard({
  path,
  number,
  isMember,
  children,
}: {
  path: Path;
  number: string;
  isMember: boolean;
  children: ReactNode;
}) {
  const { value: step, own } = usePlace(path);
  const kind = (["group", "anyOrder"] as const).find((name) => valueAt(step, [name]) !== undefined);
  const isNot = isObject(step) && isNegated(step as unknown as Step);
  const hasJoin = (path.at(-1) !== 0 && !isMember) || valueAt(step, ["contiguity"]) !== undefined;
  const mayRepeat = kind !== "anyOrder" && !isMember && (!isNot || valueAt(step, ["times"]) !== undefined);

  return (
    <fieldset className={isNot ? "step negated" : "step"} aria-label={`Step ${number}`}>
      <div className="step-head">
        <span className="step-number">{number}</span>
        <h3>
          {kind === "group"
            ? "Group of steps"
            : kind
              ? "Steps in any order"
              : isNot
                ? "Forbidden event"
                : "Event"}
        </h3>
        {children}
      </div>
      {isObject(step) ? (
        <div className="step-body">
          <div className="settings">
            {!kind && <NameSetting path={[...path, "name"]} />}
            {hasJoin && <ChoiceSetting path={[...path, "contiguity"]} label="Comes" choices={JOINS} />}
            {mayRepeat && <RepeatSettings path={path} isGroup={kind === "group"} />}
            {!kind && (
              <ConditionEditor
                path={[...path, "where"]}
                label="Where"
                example="action == order and amount > 100"
              />
            )}
          </div>
          {kind && <StepList path={[...path, kind]} prefix={`${number}.`} isAnyOrder={kind === "anyOrder"} />}
          {kind !== "anyOrder" && (
            <StepOptions path={path} isGroup={kind === "group"} isMember={isMember} isNot={isNot} />
          )}
          <Faults of={own} />
        </div>
      ) : (
        <JsonOnly value={step} />
      )}
    </fieldset>
  );
}

/** What refers to the step follows when the typing is over, since a name half typed may be another step's. */
function NameSetting({ path }: { path: Path }) {
  const { editing } = useForm();
  const before = useRef({ name: "", taken: new Set<string>() });
  return (
    <TextSetting
      path={path}
      label="Step name"
      parse={(text) => text}
      onFocus={({ target }) => {
        before.current = { name: target.value, taken: new Set(stepNames(editing.document)) };
      }}
      onBlur={({ target: { value } }) => {
        const { name, taken } = before.current;
        const isRenamed =
          name && value && !taken.has(value) && !new Set(stepNames(editing.document)).has(name);
        if (isRenamed) editing.set([], followRename(editing.document, name, value));
      }}
    />
  );
}
