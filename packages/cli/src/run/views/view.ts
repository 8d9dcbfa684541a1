import type { Result } from "@weir/engine";

/** A way to write results. */
export interface View {
  header?: string;
  render(result: Result): string;
  /** Applied to many rendered results at once, which is quicker than to each. */
  escape?(text: string): string;
}
