import type { FieldTest, FieldType, Operation } from "@weir/rule-schema";
import { useId } from "react";
import {
  OPERATIONS_OF,
  type TestValue,
  takesList,
  typedValue,
  withFieldType,
  withOperation,
} from "../model/condition-tree.ts";
import { FIELD_NAMES, useForm } from "./form-context.ts";
import { Choice, ListInput, TextInput } from "./inputs.tsx";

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

export function FieldTestInputs({ test, onChange }: { test: FieldTest; onChange(test: FieldTest): void }) {
  const suggestions = useId();
  const { fields } = useForm();
  const { fieldName, fieldType, operation, values = [] } = test;
  const seen = (name: string) => fields.find((field) => field.name === name);
  const operations = [...new Set([...OPERATIONS_OF[fieldType], operation])];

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
    if (operation === "range") {
      return (
        <div className="joined">
          {valueInput(0, "From")}
          {valueInput(1, "To")}
        </div>
      );
    }
    if (!takesList(test)) return valueInput(0, "Value");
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
        aria-label="Field"
        aria-invalid={fieldName === ""}
        placeholder="field"
        list={FIELD_NAMES}
        value={fieldName}
        onText={rename}
      />
      <Choice
        aria-label="Type"
        className="field-type"
        value={fieldType}
        choices={TYPES}
        onChoose={(type) => onChange(withFieldType(test, type))}
      />
      <Choice<Operation>
        aria-label="Comparison"
        className="operation"
        value={operation}
        choices={Object.fromEntries(operations.map((name) => [name, OPERATION_WORDS[name]]))}
        onChoose={(next) => onChange(withOperation(test, next))}
      />
      {valueInputs()}
      <datalist id={suggestions}>
        {seen(fieldName)?.values.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </>
  );
}
