import {
  children,
  type Expression,
  type PathPart,
  parsePlainPath,
  printExpression,
  spanOf,
} from "@weir/conditions";
import { conditionSites, isObject } from "@weir/rule-schema";
import type { Finding } from "../lint/subject.ts";
import type { Shape } from "./shape.ts";
import { suggest } from "./suggest.ts";
import { type Misfit, misfitsOf, outsideEnum } from "./type-rules.ts";

const MOST_NAMES_SHOWN = 12;

/** What the rule's events look like, and what messages call that knowledge. */
export interface EventModel {
  shape: Shape;
  source: string;
}

/** Holds what a rule reads against what its events have. The rule may be faulty elsewhere. */
export function checkFields(
  document: unknown,
  expressions: ReadonlyMap<string, Expression>,
  model: EventModel,
): Finding[] {
  if (!isObject(document)) return [];
  const findings = plainFieldFindings(document, model);

  for (const { path, role, step } of conditionSites(document)) {
    const report = ({ node, ...misfit }: Misfit) => findings.push({ path, ...spanOf(node), ...misfit, step });
    const visit = (node: Expression, isCondition: boolean, item?: Shape): void => {
      const shapeOf = (operand: Expression) => resolve(operand, model, item)?.shape;
      const unknown = resolve(node, model, item)?.unknown;
      if (unknown) report({ node, ...unknown });
      for (const misfit of misfitsOf(node, isCondition, shapeOf)) report(misfit);

      const ranges = node.kind === "call" && (node.name === "any" || node.name === "all");
      const isLogic = node.kind === "and" || node.kind === "or" || node.kind === "not";
      const [first] = children(node);
      for (const child of children(node)) {
        if (ranges && first && child !== first) visit(child, true, shapeOf(first)?.child(0));
        else visit(child, isLogic || (node.kind === "conditional" && child === node.test), item);
      }
    };
    const expression = expressions.get(path);
    if (expression) visit(expression, role !== "select");
  }
  return findings;
}

type Resolved = { shape?: Shape; unknown?: Omit<Misfit, "node"> };

function resolve(node: Expression, model: EventModel, item: Shape | undefined): Resolved | undefined {
  if (node.kind === "field") return resolvePath(model.shape, node.path, model, node.literalName);
  if (node.kind === "taken") return resolvePath(model.shape, node.path, model);
  if (node.kind === "item") return item && resolvePath(item, node.path, model);
  if (node.kind === "aggregate") {
    const values = resolvePath(model.shape, node.path, model);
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
        severity: shape.isOpen ? "warning" : "error",
        code: "unknown-field",
        message: `${model.source} has no field ${JSON.stringify(literalName ?? path.slice(0, depth + 1).join("."))}.`,
        fix: fixFor(start, shape, path, depth, literalName),
      } as const;
      return { unknown };
    }
    shape = child;
  }
  return { shape };
}

function fixFor(start: Shape, parent: Shape, path: readonly PathPart[], depth: number, literalName?: string) {
  const dotted = path.join(".");
  if (start.names.includes(dotted)) return `Write $[${JSON.stringify(dotted)}] for a name that holds a dot.`;
  const meant = suggest(String(path[depth]), parent.names) ?? suggest(literalName ?? dotted, start.names);
  if (meant) return meant;

  const owner = printExpression({ kind: "field", path: path.slice(0, depth) });
  if (parent.names.length === 0) {
    const isList = parent.types?.includes("array");
    return isList
      ? `${owner} is an array: read ${owner}[0], or use any(${owner}, it…).`
      : `${owner} has no fields.`;
  }
  const shown = parent.names.slice(0, MOST_NAMES_SHOWN).join(", ");
  return `The fields${depth > 0 ? ` of ${owner}` : ""} are ${shown}${parent.names.length > MOST_NAMES_SHOWN ? ", …" : "."}`;
}

/** `keyBy` and the type field, which take a plain path, and each `subtype`. */
function plainFieldFindings(rule: Record<string, unknown>, model: EventModel): Finding[] {
  const findings: Finding[] = [];
  const check = (name: unknown, path: string): Shape | undefined => {
    if (typeof name !== "string" || name === "") return undefined;
    const { shape, unknown } = resolvePath(model.shape, parsePlainPath(name), model, name);
    if (unknown) findings.push({ ...unknown, path });
    return shape;
  };

  if (Array.isArray(rule.keyBy))
    for (const [index, name] of rule.keyBy.entries()) check(name, `/keyBy/${index}`);
  else check(rule.keyBy, "/keyBy");

  const subtypes = subtypesOf(rule.pattern, "/pattern");
  if (!subtypes[0]) return findings;
  const typeField = rule.typeField ?? "type";
  const values = check(typeField, rule.typeField === undefined ? subtypes[0].path : "/typeField")?.values;
  for (const { subtype, ...place } of subtypes) {
    if (!values || values.some((value) => `${value}.`.startsWith(`${subtype}.`))) continue;
    const families = values.map((value) => String(value).split(".")[0]);
    findings.push({
      ...outsideEnum(String(typeField), subtype, [...new Set([...values, ...families])]),
      ...place,
    });
  }
  return findings;
}

function subtypesOf(steps: unknown, path: string): { subtype: string; path: string; step?: string }[] {
  return (Array.isArray(steps) ? steps : []).flatMap((step: unknown, index) => {
    if (!isObject(step)) return [];
    const at = `${path}/${index}`;
    const { subtype, name } = step;
    if (typeof subtype !== "string") {
      return [...subtypesOf(step.group, `${at}/group`), ...subtypesOf(step.anyOrder, `${at}/anyOrder`)];
    }
    return [{ subtype, path: `${at}/subtype`, step: typeof name === "string" ? name : undefined }];
  });
}
