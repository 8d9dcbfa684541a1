import { expect, test } from "vitest";
import { newSample, withSettings } from "../src/trial/samples.ts";
import { jobs } from "../src/worker/jobs.ts";
import { readSample } from "../src/worker/read-sample.ts";
import { UNPAID } from "./scenarios.ts";

const trialOf = (text, settings = {}, name = "a.csv") => ({
  sample: withSettings(newSample(name, text, {}), settings),
  rule: UNPAID,
  sources: [],
  functions: [],
});

test("a sample's settings settle its ambiguous dates and numbers", async () => {
  const { events } = await readSample(
    trialOf("timestamp;v\n01/02/2025 00:00;1,500\n", { dateOrder: "dmy", decimalSeparator: "," }),
  );
  expect(events).toMatchObject([{ time: Date.UTC(2025, 1, 1), event: { v: 1.5 } }]);
});

test("digits below the millisecond decide the order of a sorted sample", async () => {
  const text = "timestamp,v\n2025-10-14T09:00:00.0009Z,2\n2025-10-14T09:00:00.0001Z,1\n";
  const { events } = await readSample(trialOf(text, { sort: true }));
  expect(events.map(({ event }) => event.v)).toEqual([1, 2]);
});

test.each([
  ["the same settings", "timestamp,v\n2025-10-14T09:00:00Z,1", {}, {}, []],
  ["a field that the service finds too", "ts,v\n2025-10-14T09:00:00Z,1", { timeField: "ts" }, {}, []],
  [
    "another field",
    "made,v\n2025-10-14T09:00:00Z,1",
    { timeField: "made" },
    {},
    [/from 1 event/, /“Time field” is “made” for the sample, and not set/],
  ],
  ["a spelling that only files may have", "timestamp;v\n14.10.2025 09:00;1", {}, {}, [/from 1 event/]],
  [
    "another zone",
    "timestamp,v\n2025-10-14T09:00:00,1",
    { timeZone: "Asia/Tokyo" },
    {},
    [/from 1 event/, /Time zone/],
  ],
  ["one lateness in two spellings", "timestamp,v\n1,1", { lateness: "5s" }, { lateness: 5000 }, []],
  ["another lateness", "timestamp,v\n1,1", {}, { lateness: 5000 }, [/none for the sample, and 5 seconds/]],
  ["sorting that changed the order", "timestamp,v\n2,1\n1,1", { sort: true }, {}, [/sorted/]],
])("a sample's time and the service's: %s", async (_, text, settings, service, wanted) => {
  expect(await jobs.timeDifferences({ trial: trialOf(text, settings), service })).toEqual(
    wanted.map((it) => expect.stringMatching(it)),
  );
});
