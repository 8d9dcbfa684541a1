/** The nested controls of a calculation: a menu says what each part is, and its inputs follow. */
import { type PathPart, parsePlainPath } from "@weir/conditions";
import { Plus, X } from "lucide-react";
import { createContext, Fragment, useContext, useState } from "react";
import { type Formula, type FormulaOf, printFormula } from "../model/formula.ts";
import {
  ARITHMETIC,
  apply,
  COMPARISONS,
  choiceOf,
  FUNCTIONS,
  field,
  functionForm,
  isTest,
  number,
  TOTALS,
  text,
  withChoice,
} from "../model/formula-forms.ts";
import { pathName, readFormula } from "../model/formula-reading.ts";
import { typedNumber, withPlainNumbers } from "../model/typed-values.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { FIELD_NAMES, useForm } from "./form-context.ts";
import { Choice, SharedChoice, TextInput } from "./inputs.tsx";

/** What the expression at hand can read: the windows and steps, and in a total the item. */
export const Readable = createContext<{ sources: readonly string[]; hasItem?: boolean }>({ sources: [] });

const POSITIONS = { "": "the latest", "-2": "the one before it", "-3": "two before it", 0: "the first" };

interface Props<Kind = Formula["kind"]> {
  /** What a screen reader calls this part. */
  label: string;
  formula: FormulaOf<Kind>;
  onChange(formula: Formula): void;
}

/** The controls keep their own form for as long as the text is the one that they wrote. */
function useFormula(written: string, onText: (text: string) => void) {
  const [own, setOwn] = useState(() => ({ written, formula: readFormula(written) }));
  if (own.written !== written) setOwn({ written, formula: readFormula(written) });
  function onChange(formula: Formula) {
    const printed = printFormula(formula);
    setOwn({ written: printed, formula });
    onText(printed);
  }
  return { formula: own.formula, onChange };
}

function PathInput({
  label,
  path,
  onPath,
}: {
  label: string;
  path: PathPart[];
  onPath(path: PathPart[]): void;
}) {
  const { fields } = useForm();
  const pathOf = (name: string) =>
    fields.some((it) => it.name === name && it.isFlat) ? [name] : parsePlainPath(name);
  return (
    <TextInput
      aria-label={`${label}: field`}
      placeholder="field"
      list={FIELD_NAMES}
      value={pathName(path)}
      onText={(name) => onPath(name ? pathOf(name) : [])}
    />
  );
}

function RawInput({ label, formula, onChange }: Props<"raw">) {
  const set = (written: string) => onChange({ kind: "raw", text: written });
  return (
    <TextInput
      aria-label={label}
      className="code"
      placeholder="amount > 2 * limit"
      value={formula.text}
      onText={set}
      onBlur={() => set(withPlainNumbers(formula.text))}
    />
  );
}

function useSourceChoices(): Record<string, string> {
  return Object.fromEntries(useContext(Readable).sources.map((name) => [name, name]));
}

function TotalInputs({ label, formula, onChange }: Props<"total">) {
  const readable = useContext(Readable);
  const sources = useSourceChoices();
  const { name, over, of, rank } = formula;
  const set = (changes: Partial<typeof formula>) => onChange({ ...formula, ...changes });
  const inItem = { ...readable, hasItem: true };
  const item: Formula = { kind: "item", path: [] };
  return (
    <>
      {rank !== undefined && (
        <TextInput
          aria-label={`${label}: percentile`}
          inputMode="decimal"
          value={rank}
          onText={(next) => set({ rank: next })}
        />
      )}
      {name !== "count" && (
        <Readable value={inItem}>
          <i>of</i>
          <ValueInputs label={`${label}, of`} formula={of ?? item} onChange={(next) => set({ of: next })} />
        </Readable>
      )}
      <i>in</i>
      <Choice
        aria-label={`${label}: source`}
        value={over.kind === "events" ? over.source : ""}
        choices={{ ...sources, "": "a list in the event" }}
        onChoose={(source) => set({ over: source ? { kind: "events", source } : field() })}
      />
      {over.kind !== "events" && (
        <ValueInputs label={`${label}, list`} formula={over} onChange={(next) => set({ over: next })} />
      )}
      {name === "count" && !of && (
        <Button
          tone="quiet"
          aria-label={`${label}: only where…`}
          onClick={() => set({ of: apply("==", item, text()) })}
        >
          where…
        </Button>
      )}
      {name === "count" && of && (
        <Readable value={inItem}>
          <i>where</i>
          <TestInputs label={`${label}, where`} formula={of} onChange={(next) => set({ of: next })} />
          <IconButton icon={X} label={`${label}: count all`} onClick={() => set({ of: undefined })} />
        </Readable>
      )}
    </>
  );
}

function ArgumentInputs({ label, formula, onChange }: Props<"apply">) {
  const { name, args } = formula;
  const write = (next: Formula[]) => onChange({ ...formula, args: next });
  const part = (at: number, called: string) => {
    const Inputs = name === "?" && at === 0 ? TestInputs : ValueInputs;
    return (
      <Inputs
        label={`${label}, ${called}`}
        formula={args[at] as Formula}
        onChange={(next) => write(args.with(at, next))}
      />
    );
  };
  const form = functionForm(name);
  if (!form) {
    return (
      <>
        {part(0, "first")}
        <Choice
          aria-label={`${label}: operator`}
          value={name}
          choices={ARITHMETIC}
          onChoose={(next) => onChange({ ...formula, name: next })}
        />
        {part(1, "second")}
      </>
    );
  }
  const { slots, least = slots.length, repeats } = form;
  const slotAt = (at: number) => slots[at] ?? (repeats ? slots.at(-1) : undefined);
  const [nextName, nextStart] = slotAt(args.length) ?? [];
  return (
    <>
      {[...args.keys()].map((at) => (
        <Fragment key={at}>
          <i>{slotAt(at)?.[0]}</i>
          {part(at, repeats ? `value ${at + 1}` : (slotAt(at)?.[0] ?? ""))}
        </Fragment>
      ))}
      {args.length > least && (
        <IconButton
          icon={X}
          label={`${label}: remove the last part`}
          onClick={() => write(args.slice(0, -1))}
        />
      )}
      {nextStart && (
        <Button
          tone="quiet"
          icon={Plus}
          aria-label={`${label}: add “${nextName}”`}
          onClick={() => write([...args, nextStart])}
        >
          {nextName}
        </Button>
      )}
    </>
  );
}

function PartInputs({ label, formula, onChange }: Props) {
  const sources = useSourceChoices();
  switch (formula.kind) {
    case "field":
    case "item":
      return (
        <PathInput
          label={label}
          path={formula.path}
          onPath={(path) => onChange({ kind: formula.kind, path })}
        />
      );
    case "number":
    case "text":
      return (
        <TextInput
          aria-label={`${label}: ${formula.kind}`}
          aria-invalid={formula.kind === "number" && typedNumber(formula.text) === undefined}
          inputMode={formula.kind === "number" ? "decimal" : undefined}
          value={formula.text}
          onText={(typed) => onChange({ ...formula, text: typed })}
        />
      );
    case "raw":
      return (
        <RawInput label={`${label}: expression`} formula={{ ...formula, kind: "raw" }} onChange={onChange} />
      );
    case "list":
    case "condition":
      return (
        <SharedChoice
          aria-label={`${label}: ${formula.kind}`}
          kind={formula.kind}
          value={formula.id}
          onChoose={(id) => onChange({ ...formula, id })}
        />
      );
    case "eventTime":
      return null;
    case "events":
    case "earlier":
      return (
        <>
          {formula.kind === "earlier" && (
            <>
              <PathInput
                label={label}
                path={formula.path}
                onPath={(path) => onChange({ ...formula, path })}
              />
              <i>of</i>
              <Choice
                aria-label={`${label}: position`}
                value={formula.index === -1 ? "" : formula.index}
                choices={POSITIONS}
                onChoose={(index) =>
                  onChange({ ...formula, index: index === "" ? undefined : Number(index) })
                }
              />
            </>
          )}
          <i>in</i>
          <Choice
            aria-label={`${label}: source`}
            value={formula.source}
            choices={sources}
            onChoose={(source) => onChange({ ...formula, source })}
          />
        </>
      );
    case "total":
      return <TotalInputs label={label} formula={formula} onChange={onChange} />;
    case "apply":
      return <ArgumentInputs label={label} formula={formula} onChange={onChange} />;
  }
}

export function ValueInputs({ label, formula: given, onChange }: Props) {
  const { sources, hasItem } = useContext(Readable);
  // A test that stands as a value, as in a reported yes or no, has no entry in the menu.
  const formula: Formula = isTest(given) ? { kind: "raw", text: printFormula(given) } : given;
  const current = choiceOf(formula);
  const labelsOf = (forms: Record<string, { label: string }>) =>
    Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form.label]));
  const menu = {
    Values: {
      ...((hasItem || current === "item") && { item: "Each one's" }),
      field: "Field",
      number: "Number",
      text: "Text",
      list: "Shared list",
      eventTime: "The event's time",
      ...((sources.length > 0 || current === "earlier" || current === "events") && {
        earlier: "Earlier value",
        events: "The events",
      }),
      arithmetic: "Arithmetic",
      raw: "Expression",
    },
    Totals: TOTALS,
    ...Object.fromEntries(Object.entries(FUNCTIONS).map(([group, forms]) => [group, labelsOf(forms)])),
  };

  function choose(choice: string) {
    onChange(
      choice === "raw"
        ? { kind: "raw", text: printFormula(formula) }
        : withChoice(formula, choice, sources[0]),
    );
  }
  return (
    <div className={`formula ${formula.kind === "raw" ? "raw" : ""}`}>
      <select
        aria-label={label}
        className="formula-kind"
        value={current}
        onChange={({ target }) => choose(target.value)}
      >
        {Object.entries(menu).map(([group, choices]) => (
          <optgroup key={group} label={group}>
            {Object.entries(choices).map(([choice, called]) => (
              <option key={choice} value={choice}>
                {called}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      <PartInputs label={label} formula={formula} onChange={onChange} />
    </div>
  );
}

/** The right side follows a change of comparison where the old one could never fit. */
function withComparison(args: Formula[], name: string): Formula {
  const [left, right] = args as [Formula, Formula];
  const isPlain = right.kind === "number" || right.kind === "text";
  if (!isPlain) return apply(name, left, right);
  if (name.endsWith("in")) return apply(name, left, apply("[]", right));
  if (name === "==" || name === "!=") return apply(name, left, right);
  return apply(name, left, /^[<>]/.test(name) ? number(right.text) : text(right.text));
}

/** A formula that is true or false. `label` is empty for a whole member of a group. */
export function TestInputs({ label, formula, onChange }: Props) {
  const within = (part: string) => (label ? `${label}, ${part.toLowerCase()}` : part);
  if (formula.kind === "condition") {
    return (
      <div className="formula comparison">
        <i>The event meets</i>
        <PartInputs label={within("Shared")} formula={formula} onChange={onChange} />
      </div>
    );
  }
  if (formula.kind !== "apply" || !isTest(formula)) {
    const raw = { kind: "raw", text: printFormula(formula) } as const;
    return <RawInput label={within("Expression")} formula={raw} onChange={onChange} />;
  }

  const { name, args } = formula;
  const joins = name === "and" || name === "or";
  const Side = joins ? TestInputs : ValueInputs;
  const side = (at: number, called: string) => (
    <Side
      label={within(called)}
      formula={args[at] as Formula}
      onChange={(next) => onChange(apply(name, ...args.with(at, next)))}
    />
  );
  function choose(next: string) {
    if (!joins) onChange(withComparison(args, next));
    else onChange(next === "" ? (args[0] as Formula) : apply(next, ...args));
  }
  const another = () => apply("==", args[0]?.kind === "item" ? { kind: "item", path: [] } : field(), text());
  return (
    <div className="formula comparison">
      {side(0, "Left")}
      <Choice
        aria-label={within("Comparison")}
        value={name}
        choices={joins ? { and: "and", or: "or", "": "(remove what follows)" } : COMPARISONS}
        onChoose={choose}
      />
      {side(1, "Right")}
      {label && !joins && (
        <Button
          tone="quiet"
          icon={Plus}
          aria-label={`${label}: add “and”`}
          onClick={() => onChange(apply("and", formula, another()))}
        >
          and
        </Button>
      )}
    </div>
  );
}

interface WrittenProps {
  label: string;
  value: string;
  onText(text: string): void;
}

export const WrittenValue = ({ label, value, onText }: WrittenProps) => (
  <ValueInputs label={label} {...useFormula(value, onText)} />
);

export const WrittenTest = ({ value, onText }: Omit<WrittenProps, "label">) => (
  <TestInputs label="" {...useFormula(value, onText)} />
);
