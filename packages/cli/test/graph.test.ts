import { expect, test } from "vitest";
import { ROOT, weir } from "../../../test/support/weir.ts";

const graph = (...args) => weir(["graph", ...args], { cwd: ROOT });

test("draws every scenario in both notations", () => {
  const count = (text, pattern) => text.match(pattern).length;
  const [mermaid, dot] = ["mermaid", "dot"].map(
    (format) => graph("fixtures/scenarios", "--format", format).stdout,
  );
  expect(count(mermaid, /^ {2}subgraph /gm)).toBeGreaterThanOrEqual(18);
  expect(count(dot, /^ {2}subgraph /gm)).toBe(count(mermaid, /^ {2}subgraph /gm));
  expect(count(dot, / -> /g)).toBe(count(mermaid, /\d -\.?->/g));
});

test("draws the links alone", () => {
  const { status, stdout } = graph("fixtures/scenarios/12-warehouse-heat.json", "--links-only");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^flowchart LR\n {2}r0\["heat-warning.*\n {2}r1\["heat-critical.*\n {2}r0 -.->\|"from"\| r1\n$/,
  );
});
