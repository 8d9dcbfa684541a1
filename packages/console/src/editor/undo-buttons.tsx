import { Redo2, Undo2 } from "lucide-react";
import { useEffect } from "react";
import { IconButton } from "../ui/controls.tsx";
import { type Editing, takesTyping } from "./use-editing.ts";

type Direction = "undo" | "redo";

function directionOf(event: KeyboardEvent | InputEvent): Direction | undefined {
  // The browser's own menu asks through an input event.
  if (event instanceof InputEvent)
    return event.inputType === "historyUndo"
      ? "undo"
      : event.inputType === "historyRedo"
        ? "redo"
        : undefined;
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  const key = event.key.toLowerCase();
  if (key === "z") return event.shiftKey ? "redo" : "undo";
  return key === "y" && event.ctrlKey ? "redo" : undefined;
}

/** A dialog, and an input that edits no part of the draft, keep the browser's own undo. */
function isAboutDraft(): boolean {
  const focused = document.activeElement;
  if (document.querySelector("dialog[open]")) return false;
  return !takesTyping(focused) || Boolean(focused?.closest("[data-draft]"));
}

/** The buttons, and their keys. Inputs that edit the draft stand in an element with `data-draft`. */
export function UndoButtons({ editing }: { editing: Editing }) {
  useEffect(() => {
    function onEvent(event: KeyboardEvent | InputEvent) {
      const direction = directionOf(event);
      if (!direction || !isAboutDraft()) return;
      event.preventDefault();
      editing[direction]?.();
    }
    addEventListener("keydown", onEvent, true);
    addEventListener("beforeinput", onEvent, true);
    return () => {
      removeEventListener("keydown", onEvent, true);
      removeEventListener("beforeinput", onEvent, true);
    };
  }, [editing]);

  return (
    <div className="joined">
      <IconButton icon={Undo2} label="Undo" disabled={!editing.undo} onClick={editing.undo} />
      <IconButton icon={Redo2} label="Redo" disabled={!editing.redo} onClick={editing.redo} />
    </div>
  );
}
