import { flushSync } from "react-dom";

/** Makes a change that adds or moves a part of `holder`, and takes the keyboard to the part at that place. */
export function changeAndFocus(holder: HTMLElement | null, place: number, change: () => void): void {
  flushSync(change);
  const parts = [...(holder?.querySelectorAll(":scope > fieldset") ?? [])];
  (parts[place] ?? parts.at(-1) ?? holder)
    ?.querySelector<HTMLElement>("input, button:not(.icon-only)")
    ?.focus();
}
