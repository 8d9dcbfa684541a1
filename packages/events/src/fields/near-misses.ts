import { quoted } from "../event-file-error.ts";
import { type FieldUse, valueOfField } from "./field-uses.ts";

interface Watched {
  use: FieldUse;
  exact: Set<string>;
  byLooseForm: Map<string, string>;
}

const LONGEST = 200;

/** Finds values that a person would take for a text that a rule tests for, such as "Order" for "order". */
export class NearMisses {
  readonly findings: string[] = [];
  readonly #watched = new Map<string, Watched>();

  constructor(uses: readonly FieldUse[]) {
    for (const use of uses) {
      for (const text of use.texts ?? []) {
        const watched = this.#watched.get(use.name) ?? { use, exact: new Set(), byLooseForm: new Map() };
        this.#watched.set(use.name, watched);
        watched.exact.add(text);
        watched.byLooseForm.set(looseForm(text), text);
      }
    }
  }

  see(event: object): void {
    for (const [name, { use, exact, byLooseForm }] of this.#watched) {
      const value = valueOfField(event, use);
      if (typeof value !== "string" || value.length > LONGEST || exact.has(value)) continue;
      const tested = byLooseForm.get(looseForm(value));
      if (tested === undefined) continue;
      const accents =
        value.normalize() === tested.normalize() ? ", since their accents are stored differently" : "";
      this.findings.push(
        `${quoted(name)} held ${quoted(value)}, which does not equal the ${quoted(tested)} that rules test for${accents}.`,
      );
      this.#watched.delete(name);
    }
  }
}

function looseForm(text: string): string {
  return text.normalize("NFKC").trim().replace(/\.$/, "").toLowerCase();
}
