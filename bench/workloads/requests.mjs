import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const BESIDE_REPOSITORY = new URL("../../../shared/data/web-requests.ndjson", import.meta.url);
const FILE = process.env.WEIR_WEB_REQUESTS ?? fileURLToPath(BESIDE_REPOSITORY);

export const hasRequests = existsSync(FILE);

export const MISSING_PAGES = {
  id: "missing-pages",
  keyBy: "client",
  within: "60s",
  afterMatch: "skipPastLastEvent",
  pattern: [{ name: "missing", where: "status == 404", times: 3 }],
};

/**
 * A real web server's log, out of order as it is, repeated with shifted times. Times become milliseconds,
 * so that neither side of the benchmark pays for reading dates.
 */
export function* requestLines(count) {
  const lines = readFileSync(FILE, "utf8").trim().split("\n");
  const requests = lines.map((line) => JSON.parse(line));
  const times = requests.map(({ timestamp }) => Date.parse(timestamp));
  const shift = Math.max(...times) - Math.min(...times) + 3_600_000;
  for (let index = 0; index < count; index++) {
    const at = index % requests.length;
    yield JSON.stringify({
      ...requests[at],
      timestamp: times[at] + shift * Math.floor(index / requests.length),
    });
  }
}
