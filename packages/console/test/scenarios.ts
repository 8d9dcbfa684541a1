import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isRuleDocument } from "@weir/rule-schema";
import { ROOT } from "../../../test/support/weir.ts";

const FOLDER = join(ROOT, "fixtures/scenarios");

export function scenario(file) {
  const content = JSON.parse(readFileSync(join(FOLDER, file.replace(/(\.json)?$/, ".json")), "utf8"));
  return [content].flat().map(({ $schema: _schema, ...rule }) => rule);
}

const DOCUMENTS = readdirSync(FOLDER).flatMap(scenario);

export const ALL_RULES = DOCUMENTS.filter(isRuleDocument);

/** The lists and conditions that the scenarios read, and the same as a trial takes them. */
export const SHARED = DOCUMENTS.filter((document) => !isRuleDocument(document));
export const SHARED_FILES = SHARED.map((it) => ({
  id: it.id,
  etag: "1",
  json: new Blob([JSON.stringify(it)]),
}));

export const [UNPAID] = scenario("04-unpaid-orders");

export const order = (minute, userId = "u1", action = "order") => ({
  timestamp: new Date(Date.UTC(2025, 9, 14, 9, minute)).toISOString(),
  userId,
  action,
  amount: 10,
});
