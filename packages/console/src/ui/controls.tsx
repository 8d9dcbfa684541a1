import { type LucideIcon, Search } from "lucide-react";
import { type ComponentProps, type KeyboardEvent, type ReactNode, useId } from "react";

interface ButtonProps extends ComponentProps<"button"> {
  icon?: LucideIcon;
  tone?: "primary" | "danger" | "quiet";
}

export function Button({ icon: Icon, tone, children, className = "", ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${tone ?? ""} ${className}`} {...rest}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }) {
  return <Button tone="quiet" className="icon-only" aria-label={label} title={label} {...rest} />;
}

/** `kind` is a result's type, a rule's state, or `warning`. */
export function Badge({ kind = "", children }: { kind?: string; children: ReactNode }) {
  return <span className={`badge ${kind}`}>{children}</span>;
}

export function Labelled({ label, children }: { label: string; children: (id: string) => ReactNode }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children(id)}
    </div>
  );
}

export function TextField({ label, ...input }: { label: string } & ComponentProps<"input">) {
  return <Labelled label={label}>{(id) => <input id={id} autoComplete="off" {...input} />}</Labelled>;
}

interface CheckboxProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Checkbox({ checked, onChange, children }: CheckboxProps) {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      <span>{children}</span>
    </label>
  );
}

interface TabsProps<Name extends string> {
  label: string;
  tabs: Record<Name, ReactNode>;
  current: Name;
  onChange(name: NoInfer<Name>): void;
  children: ReactNode;
}

export function Tabs<Name extends string>({ label, tabs, current, onChange, children }: TabsProps<Name>) {
  const id = useId();
  const names = Object.keys(tabs) as Name[];

  function move(event: KeyboardEvent) {
    const at = names.indexOf(current);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[event.key];
    const name = to === undefined ? undefined : names.at(to);
    if (!name) return;
    event.preventDefault();
    onChange(name);
    document.getElementById(id + name)?.focus();
  }

  return (
    <>
      <div className="tabs" role="tablist" aria-label={label} onKeyDown={move}>
        {names.map((name) => (
          <button
            key={name}
            id={id + name}
            type="button"
            role="tab"
            aria-selected={name === current}
            aria-controls={id}
            tabIndex={name === current ? 0 : -1}
            onClick={() => onChange(name)}
          >
            {tabs[name]}
          </button>
        ))}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a panel */}
      <div id={id} className="tab-panel" role="tabpanel" aria-labelledby={id + current} tabIndex={0}>
        {children}
      </div>
    </>
  );
}

interface SearchFieldProps {
  label: string;
  placeholder: string;
  value: string;
  onText(text: string): void;
}

export function SearchField({ label, onText, ...input }: SearchFieldProps) {
  return (
    <label className="search">
      <Search />
      <input type="search" aria-label={label} {...input} onChange={({ target }) => onText(target.value)} />
    </label>
  );
}

interface SelectFieldProps {
  label: string;
  value: string;
  /** Each value with its text. */
  choices: readonly (readonly string[])[];
  onChoose(value: string): void;
}

export function SelectField({ label, value, choices, onChoose }: SelectFieldProps) {
  return (
    <Labelled label={label}>
      {(id) => (
        <select id={id} value={value} onChange={({ target }) => onChoose(target.value)}>
          {choices.map(([choice, text]) => (
            <option key={choice} value={choice}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}
