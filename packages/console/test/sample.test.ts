import { expect, test } from "vitest";
import { readSample } from "../src/worker/sample.ts";

test("a sample's settings settle its ambiguous dates and numbers", async () => {
  const content = new Blob(["timestamp;v\n01/02/2025 00:00;1,500\n"]);
  const reading = { dateOrder: "dmy", decimalSeparator: "," };
  const { events } = await readSample({ id: 1, name: "a.csv", content, options: {}, reading }, [], []);
  expect(events).toMatchObject([{ time: Date.UTC(2025, 1, 1), event: { v: 1.5 } }]);
});
