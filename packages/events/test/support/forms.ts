/** Random events, and the many ways in which a file may hold them. */
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { ENCODERS } from "./encode.ts";

const NOTES = [
  "NA",
  "null",
  "a, b",
  "x;y",
  "p|q",
  "tab\there",
  'say "hi"',
  "two\nlines",
  '5" disk',
  "=1+1",
  "{}",
  "[1]",
];
const SCRIPTS = {
  western: { words: ["Zürich", "São Paulo", "€ “œuf”", "ação"], legacy: "windows1252" },
  chinese: { words: ["北京", "转账成功", "张三丰"], legacy: "gb18030" },
  wide: { words: ["🙂 Ελλάδα", "Москва"], legacy: "utf8" },
};
const USERS = ["7", "007", "9007199254740993", "9007199254740992", "ada", "1.10", "1.1"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const DAY = 86_400_000;

export const eventSets = fc.constantFrom(...Object.values(SCRIPTS)).chain((script) =>
  fc
    .array(
      fc.record({
        wait: fc.integer({ min: 0, max: 20_000 }),
        user: fc.constantFrom(...USERS),
        cents: fc.oneof(
          fc.integer({ min: -999, max: 999 }).map((whole) => whole * 100),
          fc.integer(),
        ),
        vip: fc.boolean(),
        note: fc.constantFrom(undefined, ...NOTES, ...script.words),
      }),
      { minLength: 1, maxLength: 12 },
    )
    .map((drawn) => {
      let time = Date.UTC(2024, 2, 3);
      const events = drawn.map(({ wait, cents, ...rest }) => {
        time += wait * 1000;
        return { timestamp: time, amount: cents / 100, ...rest };
      });
      // The last settles day against month and the decimal separator, however late it comes.
      const last = {
        timestamp: time + 12 * DAY,
        user: "ada",
        amount: 12.5,
        vip: true,
        note: script.words[0],
      };
      return { events: [...events, last], legacy: script.legacy };
    }),
);

const parts = (time, hours = 0) => new Date(time + hours * 3_600_000).toISOString().split(/\D/);
const pattern = (write, hours) => (time) => {
  const [y, mo, d, h, mi, s] = parts(time, hours);
  return write({ y, mo, d, h: Number(h), clock: `${h}:${mi}:${s}`, mi, s, month: MONTHS[mo - 1] });
};

const TIMES = [
  [(time) => time],
  [(time) => time / 1000, { timeUnit: "s" }],
  [(time) => BigInt(time) * 1000n],
  [(time) => BigInt(time) * 1_000_000n],
  [(time) => new Date(time).toISOString()],
  [pattern((t) => `${t.y}-${t.mo}-${t.d} ${t.clock}`)],
  [pattern((t) => `${t.y}-${t.mo}-${t.d} ${t.clock}`, 8), { timeZone: "Asia/Shanghai" }],
  [pattern((t) => `${t.y}${t.mo}${t.d}${t.clock.replaceAll(":", "")}`)],
  [pattern((t) => `${t.y}/${t.mo}/${t.d} ${t.clock}.000`)],
  [pattern((t) => `${t.d}/${t.mo}/${t.y} ${t.clock}`)],
  [pattern((t) => `${+t.mo}/${+t.d}/${t.y} ${t.h % 12 || 12}:${t.mi}:${t.s} ${t.h < 12 ? "AM" : "PM"}`)],
  [pattern((t) => `${t.d}.${t.mo}.${t.y} ${t.clock}`)],
  [pattern((t) => `${t.month} ${+t.d}, ${t.y} ${t.clock}`)],
  [pattern((t) => `[${t.d}/${t.month}/${t.y}:${t.clock} -0700]`, -7)],
  [pattern((t) => `${t.month} ${String(+t.d).padStart(2)} ${t.clock}`), { timeYear: 2024 }],
  [pattern((t) => `${t.clock} on ${t.d}~${t.mo}~${t.y}`), { timeFormat: "HH:mm:ss 'on' dd~MM~yyyy" }],
];

export const forms = fc.record({
  format: fc.constantFrom("ndjson", "array", "pretty", ",", ";", "\t", "|"),
  time: fc.constantFrom(...TIMES),
  encoding: fc.constantFrom("legacy", "legacy", ...Object.keys(ENCODERS).slice(0, -2)),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  numbers: fc.constantFrom(["", "."], [",", "."], ["", ","], [".", ","], [" ", ","], ["'", "."]),
  header: fc.constantFrom("plain", "upper", "none", "title", "padded title", "sep"),
  finalNewline: fc.boolean(),
  emptyRows: fc.boolean(),
  spaces: fc.boolean(),
  quoteAll: fc.boolean(),
  upperBooleans: fc.boolean(),
  gzip: fc.boolean(),
});

const NAMES = ["timestamp", "user", "amount", "vip", "note"];

function jsonText(events, form) {
  const gap = form.format === "pretty" ? "\n  " : form.spaces ? " " : "";
  const value = (name, held) =>
    typeof held === "bigint" || (name === "user" && /^[1-9]\d*$/.test(held)) ? held : JSON.stringify(held);
  const objects = events.map((event) => {
    const names = NAMES.filter((name) => event[name] !== undefined);
    return `{${gap}${names.map((name) => `"${name}":${value(name, event[name])}`).join(`,${gap}`)}${gap}}`;
  });
  if (form.format === "ndjson") return objects.join(form.emptyRows ? "\n\n \n" : "\n");
  return `[${gap}${objects.join(`,${form.emptyRows ? "\n\n" : gap}`)}${gap}]`;
}

function csvText(events, form) {
  const delimiter = form.format;
  const [group, decimal] = form.numbers;
  const cell = (text) => {
    const quote = form.quoteAll || text.includes(delimiter) || /^"|\n/.test(text);
    const written = quote ? `"${text.replaceAll('"', '""')}"` : text;
    return form.spaces ? ` ${written} ` : written;
  };
  const row = (cells) => cells.map((each) => cell(String(each ?? ""))).join(delimiter);
  const number = (value) => {
    const [whole, fraction] = String(value).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, group) + (fraction ? decimal + fraction : "");
  };
  const above = {
    plain: [row(NAMES)],
    upper: [row(NAMES.map((name) => name.toUpperCase()))],
    none: [],
    title: ["Payments, March 2024", "", row(NAMES)],
    "padded title": [
      row(["Payments", "", "", "", ""]),
      row(["Exported", "2024-04-01", "", "", ""]),
      row(NAMES),
    ],
    sep: [`sep=${delimiter}`, row(NAMES)],
  }[form.header];
  const rows = events.map(({ timestamp, user, amount, vip, note }) =>
    row([timestamp, user, number(amount), form.upperBooleans ? String(vip).toUpperCase() : vip, note]),
  );
  return [
    ...above,
    ...rows.flatMap((text) => (form.emptyRows ? [text, "", delimiter.repeat(4)] : text)),
  ].join("\n");
}

/** The file's bytes, and the options that such a file needs. */
export function writeEvents({ events, legacy }, form) {
  const [writeTime, timeOptions] = form.time;
  const timed = events.map((event) => ({ ...event, timestamp: writeTime(event.timestamp) }));
  const isCsv = form.format.length === 1;
  const text = (isCsv ? csvText : jsonText)(timed, form) + (form.finalNewline ? "\n" : "");
  const bytes = ENCODERS[form.encoding === "legacy" ? legacy : form.encoding](
    text.replaceAll("\n", form.newline),
  );
  const columns = isCsv && form.header === "none" ? NAMES : undefined;
  return { bytes: form.gzip ? gzipSync(bytes) : bytes, options: { ...timeOptions, columns } };
}
