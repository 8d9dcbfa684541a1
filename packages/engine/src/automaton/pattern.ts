/** A checked rule's pattern with its defaults filled in, so that two spellings of one meaning are equal. */
import { type Expression, parsePlainPath } from "@weir/conditions";
import { type Duration, parseDuration, type RuleDocument } from "@weir/rule-schema";

export type Join = "next" | "followedBy" | "followedByAny";

export interface Step {
  readonly name: string;
  /** Counts all steps of the rule, in the order written. */
  readonly index: number;
  readonly where: Expression | undefined;
}

interface Quantified {
  readonly join: Join;
  readonly min: number;
  readonly max: number;
  readonly optional: boolean;
  readonly greedy: boolean;
  readonly repeat: Join;
  readonly until: Expression | undefined;
  /** `Infinity` where there is no bound. */
  readonly within: number;
  readonly gap: number;
}

/** One step, or the members of an `anyOrder`, which is a loop that takes one event for each of them. */
export interface Stage extends Quantified {
  readonly kind: "stage";
  readonly steps: readonly Step[];
}

export interface Group extends Quantified {
  readonly kind: "group";
  readonly elements: readonly Element[];
}

export interface Negation {
  readonly kind: "notNext" | "notFollowedBy";
  readonly step: Step;
  readonly within: number;
}

export type Element = Stage | Group | Negation;

export interface Pattern {
  readonly elements: readonly Element[];
  readonly steps: readonly Step[];
}

/** Any kind of step, as far as it is read here. */
interface WrittenStep {
  name?: string;
  subtype?: string;
  group?: readonly WrittenStep[];
  anyOrder?: readonly WrittenStep[];
  contiguity?: Join | Negation["kind"];
  times?: number | { min?: number; max?: number };
  repeat?: keyof typeof REPEAT_JOINS;
  optional?: boolean;
  greedy?: boolean;
  within?: Duration;
  gap?: Duration;
}

const REPEAT_JOINS = {
  relaxed: "followedBy",
  consecutive: "next",
  allowCombinations: "followedByAny",
} as const;

export function milliseconds(duration: Duration | undefined): number {
  return duration === undefined ? Infinity : (parseDuration(duration) as number);
}

export function readPattern(document: RuleDocument, expressions: ReadonlyMap<string, Expression>): Pattern {
  const steps: Step[] = [];

  function readStep(written: WrittenStep, path: string): Step {
    let where = expressions.get(`${path}/where`);
    if (written.subtype !== undefined) {
      const subtype = subtypeTest(document.typeField ?? "type", written.subtype);
      where = where ? { kind: "and", operands: [subtype, where] } : subtype;
    }
    const step = { name: written.name as string, index: steps.length, where };
    steps.push(step);
    return step;
  }

  function readElements(list: readonly WrittenStep[], listPath: string): Element[] {
    return list.map((written, position): Element => {
      const path = `${listPath}/${position}`;
      const join = written.contiguity ?? "followedBy";
      const within = milliseconds(written.within);
      if (join === "notNext" || join === "notFollowedBy") {
        return { kind: join, step: readStep(written, path), within };
      }
      const times = written.anyOrder?.length ?? written.times ?? 1;
      const { min = 1, max = Infinity } = typeof times === "number" ? { min: times, max: times } : times;
      const quantified: Quantified = {
        join,
        min: Math.max(min, 1),
        max,
        optional: written.optional === true || min === 0,
        greedy: written.greedy === true,
        repeat: REPEAT_JOINS[written.repeat ?? "relaxed"],
        until: expressions.get(`${path}/until`),
        within,
        gap: milliseconds(written.gap),
      };
      if (written.group) {
        return { kind: "group", elements: readElements(written.group, `${path}/group`), ...quantified };
      }
      const members = written.anyOrder?.map((member, at) => readStep(member, `${path}/anyOrder/${at}`));
      return { kind: "stage", steps: members ?? [readStep(written, path)], ...quantified };
    });
  }

  return { elements: readElements(document.pattern as readonly WrittenStep[], "/pattern"), steps };
}

function subtypeTest(typeField: string, subtype: string): Expression {
  const path = parsePlainPath(typeField);
  const left: Expression =
    path.length === 1 && path[0] === typeField
      ? { kind: "field", path }
      : { kind: "field", path, literalName: typeField };
  return {
    kind: "or",
    operands: [
      { kind: "compare", operator: "==", left, right: { kind: "literal", value: subtype } },
      { kind: "compare", operator: "startsWith", left, right: { kind: "literal", value: `${subtype}.` } },
    ],
  };
}
