import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startService } from "../../../../test/support/service.ts";
import { ROOT } from "../../../../test/support/weir.ts";
import { button, field, openConsole, ruleLink, shows } from "./support.ts";

const TWICE = {
  id: "twice",
  keyBy: "user",
  within: "1m",
  afterMatch: "skipPastLastEvent",
  pattern: [{ name: "seen", times: 2 }],
};

async function openTwice() {
  const service = await startService();
  await service.putRule(TWICE);
  const page = await openConsole(service, ruleLink(TWICE.id));
  const pane = page.getByRole("region", { name: "Try it out" });
  return {
    page,
    pane,
    async open(name, content) {
      await page
        .locator("input[type=file]")
        .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
      await shows(pane.locator(".sample-bar"), new RegExp(`${name} \\d`));
      expect(await pane.textContent()).not.toMatch(/--[a-z]/);
    },
    gives: (figures) => shows(page.locator(".outcome:not(.stale) .figures"), figures),
  };
}

const twoLines = (line) => [1, 2].map((second) => `${line(second)}\n`).join("");
const fixture = (name) => readFileSync(join(ROOT, "packages/events/test/files", name));

test("logs, wrapped JSON, Parquet and zstd are read in the browser", async () => {
  const { pane, open, gives } = await openTwice();
  const records = [1, 2].map((second) => ({ eventTime: `2025-10-14T09:00:0${second}Z`, user: "ann" }));
  for (const [name, content] of Object.entries({
    "app.log": twoLines((second) => `time=2025-10-14T09:00:0${second}Z user=ann msg="signed in"`),
    "access.log": twoLines(
      (second) => `192.0.2.1 - ann [14/Oct/2025:09:00:0${second} +0000] "GET / HTTP/1.1" 200 5`,
    ),
    "conn.log": `#separator \\x09\n#fields\tts\tuser\n#types\ttime\tstring\n${twoLines((second) => `176043240${second}.5\tann`)}`,
    "trail.json": JSON.stringify({ Records: records }),
  })) {
    await open(name, content);
    await gives("1 match1 key");
  }
  await shows(pane, 'Took the items of "Records" as the events.');

  await open(
    "syslog",
    twoLines((second) => `Oct 14 09:00:0${second} host sshd[7]: Failed password`),
  );
  await shows(pane, "syslog 2 events");
  for (const name of ["logins-snappy.parquet", "logins-zstd.parquet", "logins-brotli.parquet"]) {
    await open(name, fixture(name));
    await gives("147 matches7 keys");
  }
  // A zstd frame of one stored block, since Node 20 cannot compress.
  const table = Buffer.from(`timestamp,user\n${twoLines((second) => `${second},ann`)}`);
  const header = [0x28, 0xb5, 0x2f, 0xfd, 0x20, table.length, (table.length << 3) | 1, table.length >> 5, 0];
  await open("events.csv.zst", Buffer.concat([Buffer.from(header), table]));
  await gives("1 match1 key");
});

test("a sample's open questions are answered with buttons", async () => {
  const { page, pane, open, gives } = await openTwice();
  await open(
    "two-times.csv",
    `opened,closed,user\n${twoLines((at) => `2025-10-14T09:00:0${at}Z,2025-10-1${4 + at}T09:00:00Z,ann`)}`,
  );
  await button(pane, /"opened"/).click();
  await gives("1 match");

  await open("excel.csv", "timestamp,user\n45366.5,ann\n45366.5001,ann\n45367.25,ann\n");
  await button(pane, /spreadsheet dates/).click();
  await gives("1 match");

  await open("newest-first.csv", "timestamp,user\n2025-10-14T09:00:02Z,ann\n2025-10-14T09:00:01Z,ann\n");
  await gives("0 matches1 late");
  await button(pane, "Sort the events by time").click();
  await gives("1 match");
  await page.locator(".lanes").press("ArrowRight");
  await shows(page.getByRole("region", { name: "Explanation" }), "Event #1, line 3");

  await open(
    "own.log",
    twoLines((second) => `at 2025-10-14T09:00:0${second}Z ann came in${" again".repeat(second)}`),
  );
  await button(pane, "Set “Pattern of a line”…").click();
  await expect
    .poll(() => field(page, "Pattern of a line").evaluate((it) => it === document.activeElement))
    .toBe(true);
  await page.keyboard.insertText("at (?<timestamp>\\S+) (?<user>\\S+) .*");
  await button(page, "Apply").click();
  await gives("1 match");
});
