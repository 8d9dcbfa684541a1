import { isError } from "@weir/authoring";
import { useId, useMemo, useState } from "react";
import { asExpression, asGroup, isGroup } from "../model/condition-tree.ts";
import { hasRawPart, isTest } from "../model/formula-forms.ts";
import { readFormula } from "../model/formula-reading.ts";
import type { Path } from "../model/paths.ts";
import { withPlainNumbers } from "../model/typed-values.ts";
import { GroupBuilder } from "./condition-builder.tsx";
import { usePlace, useSources } from "./form-context.ts";
import { Readable } from "./formula-inputs.tsx";
import { Faults } from "./inputs.tsx";

interface ConditionEditorProps {
  path: Path;
  label: string;
  example: string;
  /** Writes the condition, where that takes more than putting it at `path`. */
  write?(condition: unknown): void;
}

function hasNoControls(member: unknown): boolean {
  const formula = typeof member === "string" ? readFormula(member) : undefined;
  return formula !== undefined && (!isTest(formula) || hasRawPart(formula));
}

/** Either mode shows either form of a condition. Only an edit writes, in the form of the mode that it is made in. */
export function ConditionEditor({ path, label, example, write }: ConditionEditorProps) {
  const id = useId();
  const { value, all, at, ...place } = usePlace(path);
  const set = write ?? place.set;
  const sources = useSources(path);
  const group = useMemo(() => asGroup(value), [value]);
  const [wantsText, setWantsText] = useState(
    // The builder would show duration("1h") as 3600000.
    () => typeof value === "string" && (value.includes("duration(") || group.expressions.some(hasNoControls)),
  );
  const expression = useMemo(() => asExpression(value), [value]);
  const isText = wantsText && expression !== undefined;
  // Diagnostics point into the document, whose paths are the builder's only if it holds this very tree.
  const treePath = isGroup(value) ? path : undefined;

  return (
    <fieldset className="condition wide" aria-labelledby={id} data-path={at}>
      <div className="condition-head">
        <span id={id}>{label}</span>
        <div className="segments">
          <button type="button" aria-pressed={!isText} onClick={() => setWantsText(false)}>
            Builder
          </button>
          <button
            type="button"
            aria-pressed={isText}
            disabled={expression === undefined}
            title={expression === undefined ? "Complete the conditions first" : undefined}
            onClick={() => setWantsText(true)}
          >
            Expression
          </button>
        </div>
      </div>
      {isText ? (
        <textarea
          className="code"
          aria-label={`${label}, as an expression`}
          aria-invalid={all.some(isError)}
          aria-describedby={`${id}faults`}
          placeholder={example}
          rows={2}
          spellCheck={false}
          value={expression}
          onChange={(event) => set(event.target.value || undefined)}
          onBlur={({ target }) =>
            withPlainNumbers(target.value) === target.value || set(withPlainNumbers(target.value))
          }
        />
      ) : (
        <Readable value={{ sources }}>
          <GroupBuilder group={group} path={treePath} number="" onChange={set} />
        </Readable>
      )}
      <Faults id={`${id}faults`} of={isText || !treePath ? all : []} />
    </fieldset>
  );
}
