import {
  children,
  type Expression,
  type PathPart,
  parsePlainPath,
  printExpression,
  spanOf,
} from "@weir/conditions";
import { conditionSites, isObject, readKey, readPatternTree, readWindows } from "@weir/rule-schema";
import { edit, replace, rewriting, valueAt } from "../lint/edits.ts";
import type { Finding } from "../lint/subject.ts";
import type { Shape } from "./shape.ts";
import { suggest } from "./suggest.ts";
import { type Misfit, misfitsOf, outsideEnum, rangesOverItems } from "./type-rules.ts";

const MOST_NAMES_SHOWN = 12;

/** What the rule's events look like, and what messages call that knowledge. */
export interface EventModel {
  shape: Shape;
  source: string;
  /** Nobody wrote the shape down, so a field outside it is only a warning. */
  isUndeclared?: boolean;
  /** Said of an unknown field that is no misspelling. */
  howToAdd?: string;
}

/** Holds what a rule or shared condition reads against what its events have. It may be faulty elsewhere. */
export function checkFields(
  document: unknown,
  expressions: ReadonlyMap<string, Expression>,
  model: EventModel,
): Finding[] {
  if (!isObject(document)) return [];
  const findings = plainFieldFindings(document, model);

  for (const { path, role, step } of conditionSites(document)) {
    const report = ({ node, meant, ...misfit }: Misfit) =>
      findings.push({ path, ...spanOf(node), ...misfit, step, edit: respelling(document, node, meant) });
    const visit = (node: Expression, isCondition: boolean, item?: Shape): void => {
      const shapeOf = (operand: Expression) => resolve(operand, model, item)?.shape;
      const unknown = resolve(node, model, item)?.unknown;
      if (unknown) report({ node, ...unknown });
      const inner = itemOf(node, model, shapeOf);
      const innerShapeOf = (operand: Expression) => resolve(operand, model, inner?.shape)?.shape;
      for (const misfit of misfitsOf(node, isCondition, shapeOf, innerShapeOf)) report(misfit);

      const isLogic = node.kind === "and" || node.kind === "or" || node.kind === "not";
      for (const child of children(node)) {
        if (child === inner?.each) visit(child, inner.isTest, inner.shape);
        else visit(child, isLogic || (node.kind === "conditional" && child === node.test), item);
      }
    };
    const expression = expressions.get(path);
    if (expression) visit(expression, role !== "select" && role !== "key");
  }
  return findings;
}

/** The part of a node in which `it` is an item, and that item's shape. */
function itemOf(node: Expression, model: EventModel, shapeOf: (operand: Expression) => Shape | undefined) {
  if (node.kind !== "aggregate" && !rangesOverItems(node)) return undefined;
  const isTest = node.name === "any" || node.name === "all" || node.name === "count";
  if (node.kind === "aggregate") return { each: node.each, isTest, shape: model.shape };
  const [list, each] = node.args;
  const isEvents = list?.kind === "taken" && list.index === undefined && list.path.length === 0;
  return { each, isTest, shape: isEvents ? model.shape : list && shapeOf(list)?.child(0) };
}

function respelling(document: unknown, node: Expression, meant: Misfit["meant"]): Finding["edit"] {
  const place = spanOf(node);
  if (meant === undefined || !place) return undefined;
  if (typeof meant === "string") return rewriting(document, place, JSON.stringify(meant));
  if (!("path" in node)) return undefined;
  if (place.span)
    return rewriting(
      document,
      place,
      printExpression({ ...node, path: meant, literalName: undefined } as Expression),
    );
  const fieldName = `${place.path}/detail/fieldName`;
  return valueAt(document, fieldName) === undefined ? undefined : writing(fieldName, meant.join("."));
}

function writing(path: string, text: string): Finding["edit"] {
  return edit(`Write ${text}`, replace(path, text));
}

type Resolved = { shape?: Shape; unknown?: Omit<Misfit, "node"> };

function resolve(node: Expression, model: EventModel, item: Shape | undefined): Resolved | undefined {
  if (node.kind === "field") return resolvePath(model.shape, node.path, model, node.literalName);
  if (node.kind === "taken") return resolvePath(model.shape, node.path, model);
  if (node.kind === "item") return item && resolvePath(item, node.path, model);
  if (node.kind === "aggregate") {
    const values = resolvePath(model.shape, node.path, model);
    if (node.each) return undefined;
    if (node.name === "maxBy" || node.name === "minBy") return { ...values, shape: model.shape };
    return node.name === "first" || node.name === "last" ? values : { unknown: values.unknown };
  }
  if (node.kind === "member" && node.property.kind === "literal") {
    const object = resolve(node.object, model, item)?.shape;
    const { value } = node.property;
    return object && resolvePath(object, [typeof value === "number" ? value : String(value)], model);
  }
  return undefined;
}

function resolvePath(
  start: Shape,
  path: readonly PathPart[],
  model: EventModel,
  literalName?: string,
): Resolved {
  if (literalName !== undefined && start.names.includes(literalName))
    return { shape: start.child(literalName) };
  let shape = start;
  for (const [depth, part] of path.entries()) {
    const child = shape.child(part);
    if (!child) {
      const unknown = {
        severity: shape.isOpen || model.isUndeclared ? "warning" : "error",
        code: "unknown-field",
        message: `${model.source} has no field ${JSON.stringify(literalName ?? path.slice(0, depth + 1).join("."))}.`,
        ...(nearestPath(start, shape, path, depth, literalName) ?? {
          fix: model.howToAdd ?? listFields(shape, path.slice(0, depth)),
        }),
      } as const;
      return { unknown };
    }
    shape = child;
  }
  return { shape };
}

function nearestPath(
  start: Shape,
  parent: Shape,
  path: readonly PathPart[],
  depth: number,
  literalName?: string,
): Pick<Misfit, "fix" | "meant"> | undefined {
  const dotted = path.join(".");
  if (start.names.includes(dotted))
    return { fix: `Write $[${JSON.stringify(dotted)}] for a name that holds a dot.`, meant: [dotted] };
  const part = suggest(String(path[depth]), parent.names);
  if (part) return { fix: part.fix, meant: path.with(depth, part.meant) };
  const whole = suggest(literalName ?? dotted, start.names);
  return whole && { fix: whole.fix, meant: [whole.meant] };
}

function listFields(parent: Shape, path: PathPart[]): string {
  const owner = printExpression({ kind: "field", path });
  if (parent.names.length === 0) {
    const isList = parent.types?.includes("array");
    return isList
      ? `${owner} is an array: read ${owner}[0], or use any(${owner}, it…).`
      : `${owner} has no fields.`;
  }
  const shown = parent.names.slice(0, MOST_NAMES_SHOWN).join(", ");
  return `The fields${path.length > 0 ? ` of ${owner}` : ""} are ${shown}${parent.names.length > MOST_NAMES_SHOWN ? ", …" : "."}`;
}

/** The fields of keys and the type field, which take a plain path, and each `subtype`. */
function plainFieldFindings(rule: Record<string, unknown>, model: EventModel): Finding[] {
  const findings: Finding[] = [];
  const report = ({ meant, ...misfit }: Omit<Misfit, "node">, path: string, step?: string) =>
    findings.push({
      ...misfit,
      path,
      step,
      edit: meant === undefined ? undefined : writing(path, [meant].flat().join(".")),
    });
  const check = (name: unknown, path: string, isWritten = true): Shape | undefined => {
    if (typeof name !== "string" || name === "") return undefined;
    const { shape, unknown } = resolvePath(model.shape, parsePlainPath(name), model, name);
    if (unknown) report(isWritten ? unknown : { ...unknown, meant: undefined }, path);
    return shape;
  };

  const ownKeys = readWindows(rule).flatMap(({ written, key }) => (written.keyBy === undefined ? [] : key));
  for (const { kind, text, path } of [readKey(rule), ...ownKeys].flatMap(({ parts }) => parts))
    if (kind === "field") check(text, path);

  const typed = readPatternTree(rule).steps.filter(({ subtype }) => subtype !== undefined);
  if (!typed[0]) return findings;
  const isNamed = rule.typeField !== undefined;
  const typeField = rule.typeField ?? "type";
  const values = check(typeField, isNamed ? "/typeField" : `${typed[0].path}/subtype`, isNamed)?.values;
  for (const { subtype = "", path, name } of typed) {
    if (!values || values.some((value) => `${value}.`.startsWith(`${subtype}.`))) continue;
    const families = values.map((value) => String(value).split(".")[0]);
    const known = [...new Set([...values, ...families])];
    report(outsideEnum(String(typeField), subtype, known), `${path}/subtype`, name || undefined);
  }
  return findings;
}
