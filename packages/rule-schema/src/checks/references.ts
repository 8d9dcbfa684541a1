/** What a rule's other properties say about its steps, its tests' events and itself. */
import type { Path } from "../diagnostic.ts";
import { isObject, itemsOf, type JsonObject, listOf, show } from "../json.ts";
import { didYouMean } from "../nearest.ts";
import { namesOf, type PatternTree } from "../pattern-tree.ts";
import type { Report } from "./report.ts";

const MOST_NAMES_LISTED = 8;

function unknownStep(name: string, names: ReadonlySet<string>): [message: string, fix: string] {
  const listed = names.size > MOST_NAMES_LISTED ? "the name of one of its steps" : listOf([...names]);
  return [`The rule has no step ${show(name)}.`, didYouMean(name, names) ?? `Use ${listed}.`];
}

function checkPositions(positions: unknown, path: () => Path, events: unknown, report: Report): void {
  if (!Array.isArray(events)) return;
  itemsOf(positions).forEach((position, index) => {
    if (typeof position !== "number" || position < events.length) return;
    const fix =
      events.length > 0 ? `Positions count from 0, so the last is ${events.length - 1}.` : "Add events.";
    report.value(
      "test-position-out-of-range",
      [...path(), index],
      `The test has no event at position ${position}.`,
      fix,
    );
  });
}

function checkMatches(
  test: JsonObject,
  key: string,
  path: Path,
  names: ReadonlySet<string>,
  report: Report,
): void {
  itemsOf(test[key]).forEach((match, index) => {
    if (!isObject(match)) return;
    Object.keys(match).forEach((name) => {
      const place = () => [...path, key, index, name];
      if (!names.has(name)) report.key("unknown-step", place(), ...unknownStep(name, names));
      checkPositions(match[name], place, test.events, report);
    });
  });
}

function checkTest(test: JsonObject, path: Path, names: ReadonlySet<string>, report: Report): void {
  checkMatches(test, "matches", path, names, report);
  checkMatches(test, "timeouts", path, names, report);
  checkPositions(test.late, () => [...path, "late"], test.events, report);
}

export function checkReferences(document: JsonObject, { nodes }: PatternTree, report: Report): void {
  if (typeof document.from === "string" && document.from === document.id) {
    const fix = 'Name another rule, or remove "from" to read the input.';
    report.value("from-cycle", ["from"], "A rule cannot read its own matches.", fix);
  }
  const names = new Set(namesOf(nodes));
  // With no step to compare with, every name would only repeat the pattern's fault.
  if (names.size === 0) return;
  const target = isObject(document.afterMatch) ? document.afterMatch.step : undefined;
  if (typeof target === "string" && !names.has(target)) {
    report.value("unknown-step", ["afterMatch", "step"], ...unknownStep(target, names));
  }
  itemsOf(document.tests).forEach((test, index) => {
    if (isObject(test)) checkTest(test, ["tests", index], names, report);
  });
}
