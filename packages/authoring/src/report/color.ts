export interface RenderOptions {
  /** Adds ANSI colours. */
  color?: boolean;
  /** The terminal's columns, to which an explanation is wrapped. The default is no wrapping. */
  width?: number;
}

const STYLES = { error: "1;31", warning: "1;33", good: "32", strong: "1", faint: "2" } as const;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(color: boolean | undefined): Paint {
  return (style, text) => (color ? `\u001B[${STYLES[style]}m${text}\u001B[0m` : text);
}
