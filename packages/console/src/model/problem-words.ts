/** Diagnostics name the properties of the JSON. The form shows them with the names of its controls. */
import {
  type Diagnostic,
  type PatternNode,
  readPatternTree,
  stepNames,
  windowNames,
} from "@weir/rule-schema";
import { quoted, valueText } from "../ui/wording.ts";
import { HOLE } from "./formula.ts";
import {
  ABSENCE_LABEL,
  CHOICES,
  COMPOSITE_LABELS,
  labelIn,
  RECOVERY_LABEL,
  RULE_LABELS,
  STEP_LABELS,
  TEST_LABELS,
  WINDOW_LABELS,
} from "./labels.ts";
import { type Path, pathOfPointer, valueAt } from "./paths.ts";
import { settingWords, stepLabel, stepNumber } from "./setting-words.ts";

const CHOICE_LABELS = Object.assign({}, ...Object.values(CHOICES));
/** A quoted word, perhaps with the value that the JSON would give it, and perhaps said to be the rule's. */
const JSON_WORD = /(rule(?:'s| a| an) )?"(\w+)"(?:: ("[^"]*"|\{[^{}]*\}|\[[^[\]]*\]|true|false|\d+))?/g;

export interface Problem extends Diagnostic {
  control: string;
}

interface Place {
  path: Path;
  /** The innermost step that holds it. */
  node: PatternNode | undefined;
}

function controlAt({ path, node }: Place): string[] {
  const [top, name, inner] = path;
  if (node) return [`Step ${stepNumber(node)}`, stepLabel(node, path[node.parts.length]) ?? ""];
  if (top === "windows" && name !== undefined)
    return [`Window “${name}”`, labelIn(WINDOW_LABELS, inner) ?? ""];
  if (top === "select" && name !== undefined) return [`Value “${name}”`];
  return [top === "suppress" && name === "until" ? RECOVERY_LABEL : (labelIn(RULE_LABELS, top) ?? "")];
}

function placeOf(document: unknown, nodes: readonly PatternNode[], pointer: string): Place {
  const node = nodes.findLast((it) => `${pointer}/`.startsWith(`${it.path}/`));
  return { path: pathOfPointer(document, pointer), node };
}

/** Such as "Step 2, How often". Empty for the whole rule, and for what has no control. */
export const controlName = (
  document: unknown,
  pointer: string,
  nodes = readPatternTree(document).nodes,
): string =>
  controlAt(placeOf(document, nodes, pointer))
    .filter(Boolean)
    .join(", ");

/** `within` is a control of the rule, of a step and of a window, so the nearest to the fault is meant. */
function labelNear({ path, node }: Place, word: string): string | undefined {
  const own = path[0] === "windows" ? labelIn(WINDOW_LABELS, word) : node && stepLabel(node, word);
  if (word === "until" && path[0] === "suppress") return RECOVERY_LABEL;
  const anywhere = [RULE_LABELS, COMPOSITE_LABELS, TEST_LABELS, CHOICE_LABELS].map((labels) =>
    labelIn(labels, word),
  );
  return [own, ...anywhere, stepLabel(undefined, word)].find(Boolean);
}

function withValueWords(label: string, property: string, json: string | undefined): string {
  if (json === undefined || json === "true") return `“${label}”`;
  try {
    return `“${label}: ${json === "false" ? "off" : settingWords(property, JSON.parse(json)).replace(/^“|”$/g, "")}”`;
  } catch {
    return `“${label}”`;
  }
}

const [GREEDY, TIME_WINDOW] = [STEP_LABELS.greedy, RULE_LABELS.within].map(quoted);

/** Faults whose advice is about moving or writing properties, which a change of names alone would garble. */
const OWN_WORDS: Record<string, [message: string, advice: string]> = {
  "negation-without-window": [
    "Nothing says how long the event must stay away.",
    `Fill in “${ABSENCE_LABEL}”, or the rule's ${TIME_WINDOW}.`,
  ],
  "within-on-negation": [
    `Only a last step that “${CHOICES.contiguity.notFollowedBy}” can have “${ABSENCE_LABEL}”.`,
    `Clear it, and fill in the next step's “${STEP_LABELS.within}” or the rule's ${TIME_WINDOW}.`,
  ],
  "within-on-first-step": [
    "A first step has no event before it to count from.",
    `Clear it, and fill in the rule's ${TIME_WINDOW}.`,
  ],
  "contiguity-on-first-step": [
    "A first step has no step before it.",
    `Choose “${CHOICES.contiguity.followedBy}”.`,
  ],
  "negation-repeated": ["One forbidden event is enough, so this step cannot repeat.", "Choose “Once”."],
  "negation-of-group": [
    "Only a single event can be forbidden.",
    `Choose “${CHOICES.contiguity.followedBy}”.`,
  ],
  "max-below-min": ["The second number is below the first.", "Swap them."],
  "greedy-with-combinations": [
    `${GREEDY} does not go with “${CHOICES.repeat.allowCombinations}”.`,
    "Change one of them.",
  ],
  "optional-after-greedy": [
    `A step that may be skipped cannot follow one that has ${GREEDY}.`,
    "Untick one of them.",
  ],
};

/** These warnings point at a step, but are mended in the rule's time window. */
const WANT_TIME_WINDOW = ["unbounded-state", "held-forever"];

/** Those, and sentences for the faults of a control that is empty or half typed. */
function ownWords({ code, severity }: Diagnostic, path: Path, value: unknown): [string, string?] | undefined {
  if (severity !== "error") return undefined;
  if (value === "" || (typeof value === "string" && value.includes(HOLE)))
    return ["This is not filled in yet."];
  if (Object.hasOwn(OWN_WORDS, code)) return OWN_WORDS[code];
  if (code === "missing-property" && path[0] === "windows" && path.length === 2)
    return [`A window needs “${WINDOW_LABELS.within}” or “${WINDOW_LABELS.last}”.`];
  if (code === "invalid-duration")
    return [`${quoted(value)} is not a length of time.`, "Write it like 30 seconds, 10 minutes or 1 hour."];
  if (code === "wrong-type" && ["times", "min", "max", "last"].includes(String(path.at(-1))))
    return [`${quoted(value)} is not a whole number.`];
  return undefined;
}

export function inFormWords<Found extends Diagnostic>(
  found: readonly Found[],
  document: unknown,
): (Found & Problem)[] {
  const { nodes } = readPatternTree(document);
  const names = new Set([...stepNames(document), ...windowNames(document)]);

  return found.map((diagnostic) => {
    const { path, node } = placeOf(document, nodes, diagnostic.path);
    const value = valueAt(document, path);
    // A name or a text of the user's own may be spelt like a property.
    const isUsers = (word: string) =>
      names.has(word) || (diagnostic.span !== undefined && valueText(value).includes(word));
    const reworded = (text: string) =>
      text
        .replace(JSON_WORD, (whole, ofRule: string | undefined, word: string, json?: string) => {
          const label = (ofRule && labelIn(RULE_LABELS, word)) || labelNear({ path, node }, word);
          return label && !isUsers(word) ? (ofRule ?? "") + withValueWords(label, word, json) : whole;
        })
        .replaceAll("`having`", quoted(RULE_LABELS.having))
        .replace(/\bThe step at (\/pattern\S*)/, (whole, at: string) => {
          const meant = nodes.find((it) => it.path === at);
          return meant ? `Step ${stepNumber(meant)}` : whole;
        });

    const { edit, code } = diagnostic;
    const at = WANT_TIME_WINDOW.includes(code) ? "/within" : diagnostic.path;
    const [message, advice] = ownWords(diagnostic, path, value) ?? [
      reworded(diagnostic.message),
      diagnostic.fix && reworded(diagnostic.fix),
    ];
    return {
      ...diagnostic,
      path: at,
      control: controlName(document, at, nodes),
      message,
      fix: advice,
      edit: edit && { ...edit, title: reworded(edit.title) },
    };
  });
}
