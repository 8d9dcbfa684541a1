import { type CompositeKind, type PatternNode, stepNames, windowNames } from "@weir/rule-schema";
import { ArrowDown, ArrowUp, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { CHOICES, COMPOSITE_LABELS, STEP_LABELS } from "../model/labels.ts";
import { freeName, type Path, patched } from "../model/paths.ts";
import { followRename } from "../model/rename-step.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { ConditionEditor } from "./condition-editor.tsx";
import { changeAndFocus } from "./focus.ts";
import { useForm, useNode, usePlace } from "./form-context.ts";
import { ChoiceSetting, Faults, JsonOnly, TextSetting } from "./inputs.tsx";
import { RepeatSettings, StepOptions, TimeLimit } from "./step-settings.tsx";

/** What a list of steps can hold besides single ones, by the kind of step that holds the list. */
const COMPOSITES_IN: Record<CompositeKind, CompositeKind[]> = {
  group: ["group", "anyOrder", "anyOf"],
  anyOf: ["group", "anyOrder"],
  anyOrder: [],
};

interface StepListProps {
  path: Path;
  /** The number of the step that holds these, with a dot. */
  prefix?: string;
  kind?: CompositeKind;
}

export function StepList({ path, prefix = "", kind = "group" }: StepListProps) {
  const { editing, tree } = useForm();
  const names = [...stepNames(editing.document), ...windowNames(editing.document)];
  const { value: steps = [], set, own } = usePlace(path);
  // What a card has open belongs to its step, so the cards start afresh when steps change places.
  const [order, setOrder] = useState(0);
  const holder = useRef<HTMLDivElement>(null);
  if (!Array.isArray(steps)) return <JsonOnly value={steps} />;

  const fresh = (...taken: string[]) => ({ name: freeName("step", [...names, ...taken], "") });
  const add = (step: object) => changeAndFocus(holder.current, steps.length, () => set([...steps, step]));
  function rearrange(next: unknown[], focused: number) {
    const [first, ...rest] = next;
    // The first step has no join. A NOT keeps its own, since without it the step would mean the opposite.
    const losesJoin = tree.nodes.some(
      ({ written, negated }) => written === first && "contiguity" in written && !negated,
    );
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
          <StepCard key={`${order} ${at}`} path={[...path, at]} number={number}>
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
        {COMPOSITES_IN[kind].map((composite) => (
          <Button
            key={composite}
            tone="quiet"
            icon={Plus}
            onClick={() =>
              add({ [composite]: composite === "group" ? [fresh()] : [fresh(), fresh(fresh().name)] })
            }
          >
            {COMPOSITE_LABELS[composite]}
          </Button>
        ))}
      </div>
    </div>
  );
}

function titleOf(node: PatternNode | undefined): string {
  if (node && node.kind !== "step") return COMPOSITE_LABELS[node.kind];
  return node?.negated ? "Forbidden event" : "Event";
}

function StepCard({ path, number, children }: { path: Path; number: string; children: ReactNode }) {
  const { value, at } = usePlace(path);
  const node = useNode(path);
  return (
    <fieldset
      className={node?.negated ? "step negated" : "step"}
      aria-label={`Step ${number}`}
      data-path={at}
    >
      <div className="step-head">
        <span className="step-number">{number}</span>
        <h3>{titleOf(node)}</h3>
        {children}
      </div>
      {node ? <StepBody node={node} number={number} /> : <JsonOnly value={value} />}
    </fieldset>
  );
}

function StepBody({ node, number }: { node: PatternNode; number: string }) {
  const { kind, parts: path, written, parent, position, negated, loops } = node;
  const { own } = usePlace(path);
  const isInSequence = parent === undefined || parent.kind === "group";
  const hasSettings = kind === "step" || kind === "group";
  const mayRepeat = hasSettings && parent?.kind !== "anyOrder" && (!negated || loops);
  return (
    <div className="step-body">
      <div className="settings">
        {kind === "step" && <NameSetting path={[...path, "name"]} />}
        {((isInSequence && position > 0) || written.contiguity !== undefined) && (
          <ChoiceSetting
            path={[...path, "contiguity"]}
            label={STEP_LABELS.contiguity}
            choices={CHOICES.contiguity}
          />
        )}
        {negated && <TimeLimit node={node} />}
        {mayRepeat && <RepeatSettings path={path} isGroup={kind === "group"} />}
        {kind === "step" && (
          <ConditionEditor
            path={[...path, "where"]}
            label={STEP_LABELS.where}
            example="action == order and amount > 100"
          />
        )}
      </div>
      {kind !== "step" && <StepList path={[...path, kind]} prefix={`${number}.`} kind={kind} />}
      {hasSettings && <StepOptions node={node} />}
      <Faults of={own} />
    </div>
  );
}

/** What refers to the step follows when the typing is over, since a name half typed may be another step's. */
function NameSetting({ path }: { path: Path }) {
  const { editing } = useForm();
  const before = useRef({ name: "", taken: new Set<string>() });
  return (
    <TextSetting
      path={path}
      label={STEP_LABELS.name}
      parse={(text) => text}
      onFocus={({ target }) => {
        before.current = {
          name: target.value,
          taken: new Set([...stepNames(editing.document), ...windowNames(editing.document)]),
        };
      }}
      onBlur={({ target: { value } }) => {
        const { name, taken } = before.current;
        const isRenamed =
          name && value && !taken.has(value) && !new Set(stepNames(editing.document)).has(name);
        if (isRenamed) editing.followUp((document) => followRename(document, name, value));
      }}
    />
  );
}
