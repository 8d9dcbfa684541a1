import { Upload } from "lucide-react";
import { type ComponentProps, useRef } from "react";
import { Button } from "./controls.tsx";

export function FileButton({
  onFile,
  ...button
}: ComponentProps<typeof Button> & { onFile(file: File): void }) {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={Upload} {...button} onClick={() => picker.current?.click()} />
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) onFile(file);
          // Otherwise choosing the same file again, after it was edited, would do nothing.
          target.value = "";
        }}
      />
    </>
  );
}
