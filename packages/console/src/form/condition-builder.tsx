import { type ConditionGroup, type ConditionMember, pointer } from "@weir/rule-schema";
import { Plus, X } from "lucide-react";
import { useContext, useRef } from "react";
import { useSession } from "../app/session.ts";
import { blankTest, isFieldTest, isGroup, withGroupType } from "../model/condition-tree.ts";
import { HOLE, printFormula } from "../model/formula.ts";
import { apply, field, number as numberOf, totalOf } from "../model/formula-forms.ts";
import { type Path, valueAt } from "../model/paths.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { FieldTestInputs } from "./field-test.tsx";
import { changeAndFocus } from "./focus.ts";
import { useForm } from "./form-context.ts";
import { Readable, WrittenTest } from "./formula-inputs.tsx";
import { Choice, Faults, JsonOnly } from "./inputs.tsx";

const GROUP_TYPES = { and: "All of", or: "Any of", not: "Not" };

interface GroupBuilderProps {
  group: ConditionGroup;
  /** Where the group stands in the document, if it does. */
  path: Path | undefined;
  /** Such as "3.1", and empty at the top. */
  number: string;
  /** `undefined` once its last member is gone. */
  onChange(group: ConditionGroup | undefined): void;
}

export function GroupBuilder({ group, path, number, onChange }: GroupBuilderProps) {
  const { diagnostics } = useForm();
  const { type, expressions: members } = group;
  const write = (expressions: ConditionMember[]) =>
    onChange(expressions.length > 0 ? { ...group, expressions } : undefined);
  const holder = useRef<HTMLFieldSetElement>(null);
  const add = (member: ConditionMember) =>
    changeAndFocus(holder.current, members.length, () => write([...members, member]));
  const suffix = number && ` in group ${number}`;
  const own = path ? [pointer(...path), pointer(...path, "expressions")] : [];

  const [source] = useContext(Readable).sources;
  const shared = useSession().shared.find(({ kind }) => kind === "condition");
  const measured = source === undefined ? field() : totalOf("count", undefined, source);
  const subgroup: ConditionGroup = { type: type === "or" ? "and" : "or", expressions: [blankTest()] };
  const additions: [label: string, noun: string, start: ConditionMember][] = [
    ["Condition", "a condition", blankTest()],
    ["Calculation", "a calculation", printFormula(apply(">=", measured, numberOf()))],
    ["Group", "a group", { type: "composite", detail: subgroup }],
    ["Expression", "an expression", ""],
  ];
  if (shared)
    additions.push(["Shared", "a shared condition", printFormula({ kind: "condition", id: shared.id })]);

  function member(node: ConditionMember, at: number) {
    const name = `${number && `${number}.`}${at + 1}`;
    const place = path && [...path, "expressions", at];
    const replace = (next: ConditionMember | undefined) =>
      write(next === undefined ? members.toSpliced(at, 1) : members.with(at, next));
    const [kind, detail] = [valueAt(node, ["type"]), valueAt(node, ["detail"])];
    const wrap = (next: unknown) => ({ ...(node as object), detail: next }) as ConditionMember;

    if (kind === "composite" && isGroup(detail)) {
      const inner = place && [...place, "detail"];
      return (
        <GroupBuilder
          key={at}
          group={detail}
          path={inner}
          number={name}
          onChange={(next) => replace(next && wrap(next))}
        />
      );
    }
    const start = place && `${pointer(...place)}/`;
    const faults = diagnostics.filter((found) => start && `${found.path}/`.startsWith(start));
    const isTest = kind === "single" && isFieldTest(detail);
    const isBlank =
      (typeof node === "string" && (node === "" || node.includes(HOLE))) ||
      (isTest && detail.fieldName === "");
    return (
      <fieldset
        key={at}
        className="member"
        aria-label={`Condition ${name}`}
        data-path={place && pointer(...place)}
      >
        <div className="member-inputs">
          {isTest ? (
            <FieldTestInputs test={detail} onChange={(next) => replace(wrap(next))} />
          ) : typeof node === "string" ? (
            <WrittenTest value={node} onText={replace} />
          ) : (
            <JsonOnly value={node} />
          )}
        </div>
        <IconButton
          icon={X}
          label={`Remove condition ${name}`}
          onClick={() => changeAndFocus(holder.current, at, () => replace(undefined))}
        />
        <Faults of={isBlank ? [] : faults} />
      </fieldset>
    );
  }

  return (
    <fieldset
      ref={holder}
      className={`group ${members.length > 0 ? type : "blank"}`}
      aria-label={number ? `Group ${number}` : "Conditions"}
    >
      <div className="group-bar">
        {members.length > 0 ? (
          <Choice
            aria-label={`Join${suffix}`}
            className="group-type"
            value={type}
            choices={GROUP_TYPES}
            onChoose={(next) => onChange(withGroupType(group, next))}
          />
        ) : (
          <span className="muted">No condition.</span>
        )}
        {(type !== "not" || members.length === 0) &&
          additions.map(([label, noun, start]) => (
            <Button
              key={label}
              tone="quiet"
              icon={Plus}
              aria-label={`Add ${noun}${suffix}`}
              onClick={() => add(start)}
            >
              {label}
            </Button>
          ))}
        {number && (
          <IconButton icon={X} label={`Remove group ${number}`} onClick={() => onChange(undefined)} />
        )}
      </div>
      {members.map(member)}
      <Faults of={diagnostics.filter((found) => own.includes(found.path))} />
    </fieldset>
  );
}
