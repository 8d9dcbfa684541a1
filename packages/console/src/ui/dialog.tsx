import { X } from "lucide-react";
import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { Button, IconButton } from "./controls.tsx";

interface DialogProps {
  title: string;
  wide?: boolean;
  actions?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser holds the focus inside, and hands it back. */
export function Dialog({ title, wide, actions, onClose, children }: DialogProps) {
  const id = useId();
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>("[data-focus]")?.focus({ preventScroll: true });
    return () => dialog?.close();
  }, []);

  return (
    <dialog ref={ref} className={wide ? "wide" : undefined} aria-labelledby={id} onCancel={onClose}>
      <div className="dialog-head">
        <h2 id={id}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div className="dialog-body stack" tabIndex={0}>
        {children}
      </div>
      {actions && (
        <div className="dialog-foot">
          <Button onClick={onClose}>Cancel</Button>
          {actions}
        </div>
      )}
    </dialog>
  );
}
