import { isObject, pointer } from "@weir/rule-schema";
import { Plus, X } from "lucide-react";
import { printFormula } from "../model/formula.ts";
import { totalOf } from "../model/formula-forms.ts";
import { RULE_LABELS } from "../model/labels.ts";
import { freeName } from "../model/paths.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { usePlace, useSources } from "./form-context.ts";
import { Readable, WrittenValue } from "./formula-inputs.tsx";
import { Faults, JsonOnly, TextInput } from "./inputs.tsx";

/** The rule's `select`. */
export function Outputs() {
  const { value = {}, set, all } = usePlace(["select"]);
  const sources = useSources(["select"]);
  if (!isObject(value)) return <JsonOnly value={{ select: value }} />;
  const outputs = Object.entries(value);
  const names = Object.keys(value);
  const write = (next: typeof outputs) => set(next.length > 0 ? Object.fromEntries(next) : undefined);
  const add = () =>
    write([
      ...outputs,
      [freeName("count", names, ""), printFormula(totalOf("count", undefined, sources[0]))],
    ]);

  return (
    <fieldset className="field wide">
      <legend>{RULE_LABELS.select}</legend>
      <Readable value={{ sources }}>
        {outputs.map(([name, expression], at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the name changes as it is typed
          <div key={at} className="output" data-path={pointer("select", name)}>
            <TextInput
              aria-label={`Name of value ${at + 1}`}
              value={name}
              // Taking another's name would swallow that value.
              onText={(text) => names.includes(text) || write(outputs.with(at, [text, expression]))}
            />
            {typeof expression === "string" ? (
              <WrittenValue
                label={`Value ${at + 1}`}
                value={expression}
                onText={(text) => write(outputs.with(at, [name, text]))}
              />
            ) : (
              <JsonOnly value={expression} />
            )}
            <IconButton
              icon={X}
              label={`Remove value ${at + 1}`}
              onClick={() => write(outputs.toSpliced(at, 1))}
            />
            <Faults of={all.filter(({ path }) => path === pointer("select", name))} />
          </div>
        ))}
      </Readable>
      <div>
        <Button tone="quiet" icon={Plus} onClick={add}>
          Add a value
        </Button>
      </div>
    </fieldset>
  );
}
