import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DATABASES, runSql, scratchDatabase } from "../../../test/support/databases.ts";
import { ROOT } from "../../../test/support/weir.ts";
import { deleteRow, open } from "./support/rules.ts";

/** Written by the first release. Never regenerate it: a release that changes the tables adds a folder. */
const FIXTURE = join(ROOT, "fixtures/stored/rules-v1");

for (const { dialect, skip } of DATABASES) {
  test.skipIf(skip)(`a ${dialect} database of the first release opens and goes on`, async () => {
    const url = await scratchDatabase(dialect);
    if (dialect === "sqlite") copyFileSync(join(FIXTURE, "sqlite.db"), url);
    else
      await runSql(
        url,
        ...readFileSync(join(FIXTURE, `${dialect}.sql`), "utf8")
          .trim()
          .split(/;\r?\n/),
      );

    const store = await open(url);
    expect(await store.list()).toMatchObject([
      { id: "large", version: 2, drain: true, document: { description: "大额 😀" } },
      { id: "repeated", version: 1, document: { from: "large" } },
      { id: "spoiled", version: 2, valid: false, running: { version: 1 } },
      { id: "unseen", version: 1, valid: true, origin: "sql" },
    ]);
    expect(await store.history("large")).toMatchObject([
      { author: "ci", note: "Too noisy", differences: [{ before: "amount > 1000", after: "amount > 5000" }] },
      { author: "ci", note: "First rules" },
    ]);
    expect(await store.rollback("retired", 1)).toMatchObject({ version: 3 });
    await runSql(url, deleteRow("unseen"));
    expect((await store.documents()).map(({ id }) => id)).toEqual([
      "large",
      "repeated",
      "retired",
      "spoiled",
    ]);
  });
}
