/** Compiled, not run, by `types.test.ts`. */
import { createEngine } from "../../engine/src/index.ts";
import { anyOrder, begin, type Condition, type RuleDocument, type Step, type StepsOf } from "../src/index.ts";

type Same<A, B> = [A, B] extends [B, A] ? true : false;
const holds = <_Claim extends true>() => undefined;

const pattern = begin("a")
  .followedBy(begin("b").next("c"))
  .times(2)
  .notFollowedBy("never taken")
  .next(anyOrder(begin("d").where("x"), begin("e")));
const built = pattern.afterMatch({ strategy: "skipToFirst", step: "c" }).build("r");
const other = begin("z").build("s");

holds<Same<StepsOf<typeof built>, "a" | "b" | "c" | "d" | "e">>();
holds<Same<StepsOf<typeof built | typeof other>, "a" | "b" | "c" | "d" | "e" | "z">>();
holds<Same<StepsOf<RuleDocument>, string>>();
holds<Same<StepsOf<{ id: string }>, string>>();
holds<Same<StepsOf<unknown>, string>>();
holds<Same<StepsOf<never>, string>>();
holds<Same<StepsOf<ReturnType<typeof JSON.parse>>, string>>();

for (const result of createEngine({ rules: [built, other] }).push({})) {
  if (result.type === "match") holds<Same<keyof typeof result.events, "a" | "b" | "c" | "d" | "e" | "z">>();
}
for (const result of createEngine({ rules: [built, { id: "plain", pattern: [{ name: "p" }] }] }).push({})) {
  if (result.type === "match") holds<Same<keyof typeof result.events, string>>();
}

// @ts-expect-error No such step.
pattern.afterMatch({ strategy: "skipToFirst", step: "z" });
// @ts-expect-error A condition is data.
pattern.where(() => true);
// @ts-expect-error A NOT step is no group.
pattern.notNext(begin("f"));

const tree: Condition = {
  type: "or",
  expressions: ["x", { type: "composite", detail: { type: "not", expressions: ["y"] } }],
};
export const documents: RuleDocument[] = [
  built,
  { id: "r", pattern: [{ group: [{ name: "a", where: tree }], times: { min: 1 } }] },
];

export const faulty: Step[] = [
  // @ts-expect-error Misspelt.
  { name: "a", contiguity: "folowedBy" },
  // @ts-expect-error No name, inside a group.
  { group: [{ where: "x" }] },
  // @ts-expect-error No such operation.
  { name: "a", where: { type: "single", detail: { fieldName: "x", fieldType: "number", operation: "=" } } },
];
