/** Each text format beside NDJSON that holds the same events, and the memory that its reader holds as it goes on. */
import { readEvents } from "weir-cep/events";
import { FIRST_TIME, KINDS, seededRandom } from "../events.mjs";
import { heldBytes, inFreshProcess, median, scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";

const CHUNK = 64 * 1024;
const AGENT = "Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/128.0";

/** Each format's lines before the events, its line for an event, and any options. */
const FORMATS = {
  logfmt: { line: (e) => `time=${e.iso} key=${e.key} kind=${e.kind} v=${e.v} msg="request from ${e.ip}"` },
  "Syslog (RFC 3164)": {
    line: (e) => `Jan  1 ${e.clock} ${e.key} sshd[${e.v}]: Failed password from ${e.ip}`,
  },
  "Syslog (RFC 5424)": {
    line: (e) => `<38>1 ${e.iso} ${e.key} sshd ${e.v} - [origin ip="${e.ip}"] Failed password`,
  },
  "Combined access log": {
    line: (e) =>
      `${e.ip} - ${e.key} [01/Jan/2026:${e.clock} +0000] "GET /${e.kind}/${e.v} HTTP/1.1" 200 ${e.v} "-" "${AGENT}"`,
  },
  Zeek: {
    head: "#separator \\x09\n#fields\tts\tkey\tid.orig_h\tkind\tv\tok\n#types\ttime\tstring\taddr\tenum\tcount\tbool\n",
    line: (e) => `${(e.time / 1000).toFixed(3)}127\t${e.key}\t${e.ip}\t${e.kind}\t${e.v}\tT`,
  },
  "W3C (IIS)": {
    head: "#Fields: date time c-ip cs-username cs-method cs-uri-stem sc-status time-taken\n",
    line: (e) => `2026-01-01 ${e.clock} ${e.ip} ${e.key} GET /${e.kind} 200 ${e.v}`,
  },
  "A line pattern": {
    line: (e) => `2026-01-01 ${e.clock},127 INFO [${e.key}] request from ${e.ip}`,
    options: {
      linePattern: String.raw`^(?<timestamp>\S+ \S+) (?<level>\w+) \[(?<key>[^\]]*)\] (?<message>.*)`,
    },
  },
  "JSON in a wrapper": {
    head: '{"Records":[\n',
    line: (e) => `${JSON.stringify({ eventTime: e.iso, key: e.key, kind: e.kind, v: e.v, ip: e.ip })},`,
    tail: "]}",
  },
};

/** Ten events a second. */
function linesOf(format, count) {
  const random = seededRandom();
  const lines = Array.from({ length: count }, (_, index) => {
    const time = FIRST_TIME + index * 100;
    const iso = new Date(time).toISOString();
    const drawn = { key: `k${random(10_000)}`, kind: KINDS[random(10)], v: 1 + random(100) };
    return format.line({
      time,
      iso,
      clock: iso.slice(11, 19),
      ip: `10.0.${random(256)}.${random(256)}`,
      ...drawn,
    });
  });
  return Buffer.from(`${lines.join("\n")}\n`);
}

function* chunksOf({ head = "", tail = "" }, body, times = 1) {
  yield Buffer.from(head);
  for (let round = 0; round < times; round++)
    for (let at = 0; at < body.length; at += CHUNK) yield body.subarray(at, at + CHUNK);
  yield Buffer.from(tail);
}

async function seconds(chunks, options, count) {
  const start = performance.now();
  let timed = 0;
  for await (const batch of readEvents(chunks, options)) for (const { time } of batch) if (time > 0) timed++;
  if (timed !== count) throw new Error(`Read ${timed} of ${count} events.`);
  return (performance.now() - start) / 1000;
}

export async function measure(name, count) {
  const format = FORMATS[name];
  const common = { rules: [RULES.sequence], timeYear: 2026, guardFuture: false };
  const options = { ...common, ...format.options };
  const body = linesOf(format, count);
  let twin = "";
  for await (const batch of readEvents(chunksOf(format, body), options)) {
    for (const { event, time, message } of batch) {
      if (message !== undefined) throw new Error(message);
      const { date: _date, time: _time, ts: _ts, eventTime: _eventTime, ...fields } = event;
      twin += `${JSON.stringify({ ...fields, timestamp: new Date(time).toISOString() })}\n`;
    }
  }
  const ndjson = Buffer.from(twin);
  twin = "";

  const rounds = [];
  for (let round = 0; round < 3; round++)
    rounds.push([
      await seconds(chunksOf(format, body), options, count),
      await seconds(chunksOf({}, ndjson), common, count),
    ]);
  const [own, plain] = [0, 1].map((side) => count / median(rounds.map((round) => round[side])));

  const held = [];
  let read = 0;
  for await (const batch of readEvents(chunksOf(format, body, 10), options)) {
    read += batch.length;
    if (read >= (held.length === 0 ? count : 10 * count))
      held.push(heldBytes() - body.length - ndjson.length);
  }
  return { own, plain, growth: held.at(-1) / held[0] };
}

export function run({ scale }) {
  const count = scaled(60_000, scale, 2000);
  return Object.keys(FORMATS).flatMap((name) => {
    const { own, plain, growth } = inFreshProcess(import.meta.url, "measure", name, count);
    const detail = `${Math.round(own).toLocaleString("en")} events/s`;
    return [
      {
        measure: `${name}, over NDJSON of the same events`,
        value: (100 * own) / plain,
        unit: "%",
        atLeast: 33.4,
        detail,
      },
      {
        measure: `${name}: memory held after ten times as many events`,
        value: growth,
        unit: "×",
        atMost: 1.2,
      },
    ];
  });
}
