import { CircleCheck } from "lucide-react";
import { useEffect, useState } from "react";

const SHOWN_MS = 4000;
const MS_PER_CHARACTER = 40;
let show: ((toast: { text: string }) => void) | undefined;

/** Confirms what has just been done, also across a change of page. */
export function toast(text: string): void {
  show?.({ text });
}

export function Toaster() {
  const [shown, setShown] = useState<{ text: string }>();
  useEffect(() => {
    show = setShown;
    const timer =
      shown && setTimeout(() => setShown(undefined), SHOWN_MS + MS_PER_CHARACTER * shown.text.length);
    return () => clearTimeout(timer);
  }, [shown]);

  return (
    <div className="toaster" role="status">
      {shown && (
        <p>
          <CircleCheck />
          {shown.text}
        </p>
      )}
    </div>
  );
}
