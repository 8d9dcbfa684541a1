import type { FieldTest, FieldType, Operation } from "@weir/rule-schema";
import { CaseSensitive } from "lucide-react";
import { useId } from "react";
import {
  hasCase,
  OPERATIONS_OF,
  ORDER,
  type TestValue,
  takesSeveral,
  takesSharedList,
  typedValue,
  withFieldType,
  withOperation,
} from "../model/condition-tree.ts";
import { TEST_LABELS } from "../model/labels.ts";
import { patched } from "../model/paths.ts";
import { IconButton } from "../ui/controls.tsx";
import { FIELD_NAMES, useForm } from "./form-context.ts";
import { Choice, ListInput, SharedChoice, TextInput } from "./inputs.tsx";

const TYPES: Record<FieldType, string> = {
  string: "text",
  enum: "choice",
  number: "number",
  boolean: "yes/no",
  date: "date",
};

const OPERATION_WORDS: Record<Operation, string> = {
  "==": "is",
  "!=": "is not",
  in: "is one of",
  "not in": "is none of",
  "<": "is below",
  "<=": "is at most",
  ">": "is above",
  ">=": "is at least",
  range: "is between",
  contains: "contains",
  startsWith: "starts with",
  endsWith: "ends with",
  matches: "matches regex",
  exists: "is present",
};

const LIST_WORDS: Partial<Record<Operation, string>> = {
  in: "is in the list",
  "not in": "is not in the list",
  contains: "contains one of the list",
  startsWith: "starts with one of the list",
  endsWith: "ends with one of the list",
  matches: "matches one of the list",
};

/** The menu of comparisons. One with a shared list has the key `in list`, `contains list` and so on. */
function comparisonsFor(test: FieldTest): Record<string, string> {
  const { fieldType, operation: present } = test;
  // A field that no sample shows counts as text, until an ordering says that it is a number.
  const operations = [...OPERATIONS_OF[fieldType], ...(fieldType === "string" ? ORDER : []), present];
  const withList = operations.filter(
    (operation) => LIST_WORDS[operation] && takesSharedList({ ...test, operation }),
  );
  return Object.fromEntries([
    ...operations.map((name) => [name, OPERATION_WORDS[name]]),
    ...withList.map((name) => [`${name} list`, LIST_WORDS[name]]),
  ]);
}

export function FieldTestInputs({ test, onChange }: { test: FieldTest; onChange(test: FieldTest): void }) {
  const suggestions = useId();
  const { fields } = useForm();
  const { fieldName, fieldType, operation, values = [] } = test;
  const seen = (name: string) => fields.find((field) => field.name === name);

  function compare(choice: string) {
    const next = choice.replace(/ list$/, "") as Operation;
    const typed = fieldType === "string" && ORDER.includes(next) ? withFieldType(test, "number") : test;
    onChange(withOperation(typed, next, choice === next ? undefined : (test.list ?? "")));
  }

  function rename(name: string) {
    const renamed = { ...test, fieldName: name };
    const type = seen(name)?.type;
    const fits = type === undefined || type === fieldType || (fieldType === "enum" && type !== "boolean");
    onChange(fits ? renamed : withFieldType(renamed, type));
  }

  function valueInput(at: number, label: string) {
    // A choice may be of numbers, and stays so.
    const type = fieldType === "enum" && typeof values[0] === "number" ? "number" : fieldType;
    const set = (text: string) =>
      onChange({ ...test, values: values.toSpliced(at, 1, typedValue(text, type)) });
    if (fieldType === "boolean") {
      return (
        <Choice aria-label={label} value={values[at]} choices={{ true: "yes", false: "no" }} onChoose={set} />
      );
    }
    const placeholder = fieldType === "date" ? "2025-10-14" : "value";
    return (
      <TextInput
        aria-label={label}
        placeholder={placeholder}
        list={suggestions}
        value={values[at]}
        onText={set}
      />
    );
  }

  function valueInputs() {
    if (operation === "exists") return null;
    if (test.list !== undefined)
      return (
        <SharedChoice
          aria-label="List"
          kind="list"
          value={test.list}
          onChoose={(list) => onChange({ ...test, list })}
        />
      );
    if (operation === "range") {
      return (
        <div className="joined">
          {valueInput(0, "From")}
          {valueInput(1, "To")}
        </div>
      );
    }
    if (!takesSeveral(test)) return valueInput(0, TEST_LABELS.values);
    return (
      <ListInput
        noun="value"
        items={values}
        onChange={(next) => onChange({ ...test, values: next as TestValue[] })}
      >
        {(at) => valueInput(at, `Value ${at + 1}`)}
      </ListInput>
    );
  }

  return (
    <>
      <TextInput
        aria-label={TEST_LABELS.fieldName}
        aria-invalid={fieldName === ""}
        placeholder="field"
        list={FIELD_NAMES}
        value={fieldName}
        onText={rename}
      />
      <Choice
        aria-label={TEST_LABELS.fieldType}
        className="field-type"
        value={fieldType}
        choices={TYPES}
        onChoose={(type) => onChange(withFieldType(test, type))}
      />
      <Choice
        aria-label={TEST_LABELS.operation}
        className="operation"
        value={test.list === undefined ? operation : `${operation} list`}
        choices={comparisonsFor(test)}
        onChoose={compare}
      />
      {valueInputs()}
      {(hasCase(test) || test.ignoreCase) && (
        <IconButton
          icon={CaseSensitive}
          label={TEST_LABELS.ignoreCase}
          aria-pressed={test.ignoreCase === true}
          onClick={() =>
            onChange(patched(test, { ignoreCase: !test.ignoreCase || undefined }) as unknown as FieldTest)
          }
        />
      )}
      <datalist id={suggestions}>
        {seen(fieldName)?.values.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </>
  );
}
