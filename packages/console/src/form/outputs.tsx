import { isObject, pointer, stepNames } from "@weir/rule-schema";
import { Plus, X } from "lucide-react";
import { freeName } from "../model/paths.ts";
import { stepReference } from "../model/rename-step.ts";
import { Button, IconButton } from "../ui/controls.tsx";
import { useForm, usePlace } from "./form-context.ts";
import { Faults, JsonOnly, TextInput } from "./inputs.tsx";

/** The rule's `select`. */
export function Outputs() {
  const { value = {}, set, all } = usePlace(["select"]);
  const [firstStep = ""] = stepNames(useForm().editing.document);
  if (!isObject(value)) return <JsonOnly value={{ select: value }} />;
  const outputs = Object.entries(value);
  const names = Object.keys(value);
  const write = (next: typeof outputs) => set(next.length > 0 ? Object.fromEntries(next) : undefined);

  return (
    <fieldset className="field wide">
      <legend>Values to report</legend>
      {outputs.map(([name, expression], at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the name changes as it is typed
        <div key={at} className="output">
          <TextInput
            aria-label={`Name of value ${at + 1}`}
            value={name}
            // Taking another's name would swallow that value.
            onText={(text) => names.includes(text) || write(outputs.with(at, [text, expression]))}
          />
          <TextInput
            aria-label={`Expression of value ${at + 1}`}
            className="code"
            value={expression}
            onText={(text) => write(outputs.with(at, [name, text]))}
          />
          <IconButton
            icon={X}
            label={`Remove value ${at + 1}`}
            onClick={() => write(outputs.toSpliced(at, 1))}
          />
          <Faults of={all.filter(({ path }) => path === pointer("select", name))} />
        </div>
      ))}
      <div>
        <Button
          tone="quiet"
          icon={Plus}
          onClick={() =>
            write([...outputs, [freeName("count", names, ""), `count(${stepReference(firstStep)})`]])
          }
        >
          Add a value
        </Button>
      </div>
    </fieldset>
  );
}
