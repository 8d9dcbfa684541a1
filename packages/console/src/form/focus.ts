import { flushSync } from "react-dom";

/** Makes a change that adds or moves a part of `holder`, and takes the keyboard to the part at that place. */
export function changeAndFocus(holder: HTMLElement | null, place: number, change: () => void): void {
  flushSync(change);
  const parts = [...(holder?.querySelectorAll(":scope > fieldset") ?? [])];
  (parts[place] ?? parts.at(-1) ?? holder)
    ?.querySelector<HTMLElement>("input, select, button:not(.icon-only)")
    ?.focus();
}

/** Takes the keyboard to the innermost control of the form that holds the JSON pointer `path`. */
export function focusControl(path: string): void {
  const holder = [...document.querySelectorAll<HTMLElement>("[data-path]")].findLast(({ dataset }) =>
    `${path}/`.startsWith(`${dataset.path}/`),
  );
  for (let details = holder?.closest("details"); details; details = details.parentElement?.closest("details"))
    details.open = true;
  holder?.scrollIntoView({ block: "center" });
  holder?.querySelector<HTMLElement>("input, select, textarea")?.focus({ preventScroll: true });
}
