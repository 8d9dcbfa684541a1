import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, weir } from "../../../test/support/weir.ts";

test("prints the JSON Schema that the package ships", () => {
  expect(JSON.parse(weir(["schema"]).stdout)).toEqual(
    JSON.parse(readFileSync(join(ROOT, "dist/rule.schema.json"), "utf8")),
  );
});

test("infers a schema that validate and run then accept", () => {
  const cwd = scratch({
    "e.csv": "timestamp,user,amount,vip\n1000,7,5.5,TRUE\n2000,8,,FALSE\n",
    "r.json": { id: "r", keyBy: "user", within: "1m", pattern: [{ name: "a", where: "amount > 5 and vip" }] },
  });
  const { status, stdout } = weir(["schema", "--infer", "e.csv"], { cwd });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    properties: { amount: { type: "number" }, vip: { type: "boolean" } },
    required: ["timestamp", "user", "vip"],
  });
  writeFileSync(join(cwd, "s.json"), stdout);
  expect(weir(["validate", "r.json", "--strict", "--event-schema", "s.json"], { cwd }).status).toBe(0);
  const run = weir(["run", "r.json", "--events", "e.csv", "--event-schema", "s.json"], { cwd });
  expect([run.status, run.stdout.match(/"type":"\w+"/g)]).toEqual([0, ['"type":"match"']]);
});

test("infers from a sample, needs no time, and fails on no events", () => {
  const infer = (input, ...args) => weir(["schema", "--infer", "-", ...args], { input });
  expect(JSON.parse(infer('{"a":1}\n{"b":2}\n', "--sample", "1").stdout).properties).toEqual({
    a: { type: "number" },
  });
  expect(infer("")).toMatchObject({ status: 1, stdout: "" });
});

test("a flag about events needs --infer", () => {
  expect(weir(["schema", "--sample", "3"])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: "weir: --sample needs --infer.\n",
  });
});
