import { parsePlainPath } from "@weir/conditions";
import { isObject } from "@weir/rule-schema";
import { SquareFunction, TextCursorInput } from "lucide-react";
import { printFormula } from "../model/formula.ts";
import { apply } from "../model/formula-forms.ts";
import { firstFieldOf, readFormula } from "../model/formula-reading.ts";
import { valueAt } from "../model/paths.ts";
import { IconButton } from "../ui/controls.tsx";
import { valueText } from "../ui/wording.ts";
import { FIELD_NAMES } from "./form-context.ts";
import { WrittenValue } from "./formula-inputs.tsx";
import { type Described, ListInput, TextInput } from "./inputs.tsx";

export const hasComputedKey = (keyBy: unknown): boolean => [keyBy].flat().some(isObject);

/** A field becomes its lower case, the commonest computed key, and a computed key becomes its first field. */
function toggled(part: unknown): unknown {
  if (isObject(part)) return firstFieldOf(readFormula(valueText(part.expression)));
  const path = part ? parsePlainPath(valueText(part)) : [];
  return { expression: printFormula(apply("lower", { kind: "field", path })) };
}

interface KeyInputsProps {
  keyBy: unknown;
  /** `undefined` once the only field is emptied. */
  onChange(keyBy: unknown): void;
  /** For the first input. */
  described?: Described;
}

export function KeyInputs({ keyBy, onChange, described }: KeyInputsProps) {
  const parts: unknown[] = Array.isArray(keyBy) && keyBy.length > 0 ? keyBy : [keyBy ?? ""];
  // One key in an array gives results another shape, so an array stays one until a key is removed.
  const write = (next: unknown[]) =>
    onChange(
      next.length > 1 || (Array.isArray(keyBy) && parts.length === 1 && next[0])
        ? next
        : next[0] || undefined,
    );

  function part(at: number) {
    const set = (next: unknown) => write(parts.with(at, next));
    const isComputed = isObject(parts[at]);
    return (
      <>
        {isComputed ? (
          <WrittenValue
            label={`Key ${at + 1}`}
            value={valueText(valueAt(parts[at], ["expression"]))}
            onText={(expression) => set({ expression })}
          />
        ) : (
          <TextInput
            {...((at === 0 && described) || { "aria-label": `Key field ${at + 1}` })}
            list={FIELD_NAMES}
            placeholder="a field"
            value={parts[at]}
            onText={set}
          />
        )}
        <IconButton
          icon={isComputed ? TextCursorInput : SquareFunction}
          label={isComputed ? `Make key ${at + 1} a plain field` : `Compute key ${at + 1}`}
          onClick={() => set(toggled(parts[at]))}
        />
      </>
    );
  }
  return (
    <ListInput noun="key field" items={parts} onChange={write}>
      {part}
    </ListInput>
  );
}
