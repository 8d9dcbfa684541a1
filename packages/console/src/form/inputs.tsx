import { applyEdit, isError } from "@weir/authoring";
import type { Diagnostic, RuleEdit, SharedKind } from "@weir/rule-schema";
import { Plus, Wrench, X } from "lucide-react";
import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import type { Editing } from "../editor/use-editing.ts";
import { describeChanges } from "../model/change-words.ts";
import type { Path } from "../model/paths.ts";
import { durationWords } from "../model/sentence.ts";
import { durationOrText } from "../model/typed-values.ts";
import { Button, Checkbox, IconButton } from "../ui/controls.tsx";
import { toast } from "../ui/toast.tsx";
import { valueText } from "../ui/wording.ts";
import { useForm, usePlace } from "./form-context.ts";

export function FixButton({ edit, editing }: { edit: RuleEdit | undefined; editing: Editing }) {
  const apply = (fix: RuleEdit) => {
    const fixed = applyEdit(editing.document, fix);
    editing.set([], fixed);
    // A fix may change controls that are out of sight.
    toast(describeChanges(editing.document, fixed).join(" "));
  };
  if (!edit) return null;
  return (
    <Button className="fix" icon={Wrench} onClick={() => apply(edit)}>
      {edit.title}
    </Button>
  );
}

export function Faults({ of, id }: { of: readonly Diagnostic[]; id?: string }) {
  const { editing } = useForm();
  return (
    <div id={id} className="faults" hidden={of.length === 0}>
      {of.map(({ severity, path, message, fix, span, edit }) => (
        <p key={`${path} ${span?.start} ${message}`} className={severity}>
          {message} {edit ? <FixButton edit={edit} editing={editing} /> : fix}
        </p>
      ))}
    </div>
  );
}

/** Stands for what the form has no control for. */
export function JsonOnly({ value }: { value: unknown }) {
  return (
    <p className="json-only">
      <code>{JSON.stringify(value)}</code> Edit this in the JSON view.
    </p>
  );
}

type TextInputProps = Omit<ComponentProps<"input">, "value"> & { value: unknown; onText(text: string): void };

/** Shows what is typed for as long as it has the focus, since "1." and "1.50" do not come back from a number. */
export function TextInput({ value, onText, onBlur, ...rest }: TextInputProps) {
  const [typed, setTyped] = useState<{ text: string; revision: number }>();
  const { revision } = useForm().editing;
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      {...rest}
      value={typed && typed.revision === revision ? typed.text : valueText(value)}
      onChange={(event) => {
        setTyped({ text: event.target.value, revision });
        onText(event.target.value);
      }}
      onBlur={(event) => {
        setTyped(undefined);
        onBlur?.(event);
      }}
    />
  );
}

type ChoiceProps<Value extends string> = Omit<ComponentProps<"select">, "value"> & {
  value: unknown;
  choices: Partial<Record<Value, string>>;
  onChoose(value: Value): void;
};

/** A value that is not among the choices is shown too, and stays until another is chosen. */
export function Choice<Value extends string>({ value, choices, onChoose, ...rest }: ChoiceProps<Value>) {
  const current = valueText(value);
  return (
    <select {...rest} value={current} onChange={(event) => onChoose(event.target.value as Value)}>
      {!Object.hasOwn(choices, current) && <option value={current}>{current}</option>}
      {Object.entries<string | undefined>(choices).map(([name, label]) => (
        <option key={name} value={name}>
          {label}
        </option>
      ))}
    </select>
  );
}

/** One of the service's shared lists, or of its shared conditions. */
export function SharedChoice({
  kind,
  ...choice
}: Omit<ChoiceProps<string>, "choices"> & { kind: SharedKind }) {
  const ids = useSession().shared.flatMap((it) => (it.kind === kind ? it.id : []));
  if (ids.length === 0 && !choice.value) return <a href={linkTo({ page: "lists" })}>Create a {kind} first</a>;
  const choices = [...(choice.value ? [] : [["", `Choose a ${kind}`]]), ...ids.map((id) => [id, id])];
  return <Choice {...choice} aria-invalid={!choice.value} choices={Object.fromEntries(choices)} />;
}

interface ListInputProps {
  /** What one item is called. */
  noun: string;
  items: readonly unknown[];
  onChange(items: unknown[]): void;
  children(at: number): ReactNode;
}

/** An input for each item, so that a comma in a value is only a comma. */
export function ListInput({ noun, items, onChange, children }: ListInputProps) {
  return (
    <div className="list-input">
      {[...items.keys()].map((at) => (
        <div key={at}>
          {children(at)}
          {items.length > 1 && (
            <IconButton
              icon={X}
              label={`Remove ${noun} ${at + 1}`}
              onClick={() => onChange(items.toSpliced(at, 1))}
            />
          )}
        </div>
      ))}
      <IconButton icon={Plus} label={`Add another ${noun}`} onClick={() => onChange([...items, ""])} />
    </div>
  );
}

interface SettingProps {
  path: Path;
  label: string;
  hint?: string;
  wide?: boolean;
  /** Writes the value, where that takes more than putting it at `path`. */
  write?(value: unknown): void;
}

export type Described = Pick<ComponentProps<"input">, "id" | "aria-invalid" | "aria-describedby">;

/** A labelled control for one place of the document, with the diagnostics of that place. */
export function Setting(
  props: SettingProps & { children(place: ReturnType<typeof usePlace>, described: Described): ReactNode },
) {
  const id = useId();
  const place = usePlace(props.path);
  const described = {
    id,
    "aria-invalid": place.all.some(isError),
    "aria-describedby": `${id}hint ${id}faults`,
  };
  return (
    <>
      <div className={props.wide ? "field wide" : "field"} data-path={place.at}>
        <label htmlFor={id}>{props.label}</label>
        {props.children({ ...place, set: props.write ?? place.set }, described)}
        {props.hint && <small id={`${id}hint`}>{props.hint}</small>}
      </div>
      <Faults id={`${id}faults`} of={place.all} />
    </>
  );
}

const textOrNothing = (text: string): unknown => text || undefined;

type TextSettingProps = SettingProps &
  Omit<ComponentProps<"input">, "value"> & { parse?(text: string): unknown; show?(value: unknown): string };

export function TextSetting({
  path,
  label,
  hint,
  wide,
  write,
  parse = textOrNothing,
  show = valueText,
  ...input
}: TextSettingProps) {
  return (
    <Setting path={path} label={label} hint={hint} wide={wide} write={write}>
      {({ value, set }, described) => (
        <TextInput {...input} {...described} value={show(value)} onText={(text) => set(parse(text))} />
      )}
    </Setting>
  );
}

export function DurationSetting(props: SettingProps) {
  return (
    <TextSetting {...props} parse={durationOrText} show={durationWords} placeholder="such as 10 minutes" />
  );
}

/** The first choice is the default, which the document leaves out. */
export function ChoiceSetting({ choices, ...setting }: SettingProps & { choices: Record<string, string> }) {
  const [usual] = Object.keys(choices);
  return (
    <Setting {...setting}>
      {({ value, set }, described) => (
        <Choice
          {...described}
          value={value ?? usual}
          choices={choices}
          onChoose={(chosen) => set(chosen === usual ? undefined : chosen)}
        />
      )}
    </Setting>
  );
}

export function FlagSetting({ path, label, usual = false }: SettingProps & { usual?: boolean }) {
  const { value, set, all, at } = usePlace(path);
  return (
    <div className="wide" data-path={at}>
      <Checkbox
        checked={(value ?? usual) === true}
        onChange={(checked) => set(checked === usual ? undefined : checked)}
      >
        {label}
      </Checkbox>
      <Faults of={all} />
    </div>
  );
}

/** Seldom used settings. It opens when any of `names` is set in the object at `path`. */
export function More({
  title,
  path,
  names,
  children,
}: {
  title: string;
  path: Path;
  names: string[];
  children: ReactNode;
}) {
  const { value } = usePlace(path);
  const isUsed = names.some((name) => Object.hasOwn(Object(value), name));
  const [open, setOpen] = useState(isUsed);
  // It never closes by itself, which would take away the input that was just emptied.
  if (isUsed && !open) setOpen(true);
  return (
    <details open={open}>
      <summary>{title}</summary>
      <div className="settings">{children}</div>
    </details>
  );
}
