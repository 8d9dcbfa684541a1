import type { DiagnosticCode } from "../codes.ts";

/** What a schema says for the sake of diagnostics. The hooks are named, and stand in `checks/advice.ts`. */
export interface Wording {
  /** Completes `"times" must be …`. */
  expected: string;
  /** Stands in for `expected` where the value is not even of the right JSON type. */
  ofOtherType?: string;
  /** Of an object: completes `… has no property "x"`. */
  noun?: string;
  /** A valid value, as JSON. */
  example?: string;
  code?: DiagnosticCode;
  /** A better fix than the example, for a value that shows what its author meant. */
  fix?: "afterMatch" | "duration" | "from" | "listItem" | "rule" | "stepName" | "times" | "treeValue";
  /** Of a union with several objects: finds the one that the author meant, or why it is none. */
  choose?: "condition" | "member" | "step";
  /** Of an object: says why a property that exists elsewhere cannot stand here. */
  misplaced?: "rule" | "step" | "group" | "anyOrder" | "anyOf" | "anyOrderMember";
  /** Of an object or enum: other tools' words for its own, too different to be found by spelling. */
  synonyms?: Readonly<Record<string, string>>;
}

/** The part of JSON Schema that the format uses, with its wording. */
export interface Shape {
  $schema?: string;
  title?: string;
  description?: string;
  wording?: Wording;
  definitions?: Record<string, Shape>;
  $ref?: string;
  /** Holds one reference, since draft 7 allows no description beside a `$ref`. */
  allOf?: Shape[];
  anyOf?: Shape[];
  type?: "object" | "array" | "string" | "number" | "integer" | "boolean";
  properties?: Record<string, Shape>;
  required?: string[];
  additionalProperties?: Shape | false;
  propertyNames?: { type: "string" };
  /** With `else: false`, the object needs one of the properties that these require. */
  if?: { anyOf: Shape[] };
  else?: false;
  items?: Shape;
  minItems?: number;
  enum?: string[];
  minLength?: number;
  pattern?: string;
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
}
