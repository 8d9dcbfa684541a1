import fc from "fast-check";
import { RE2JS } from "re2js";
import { describe, expect, test } from "vitest";
import { longestSafeLine } from "../src/logs/backtracking.ts";
import { chunkSizes, damages, numRuns, readBothWays } from "./support/damage.ts";
import { read, ruleWhere, TIMED_RULE } from "./support/read.ts";

const TEN = Date.UTC(2024, 2, 15, 10);
const lines = (...all) => `${all.join("\n")}\n`;

describe("logfmt", () => {
  test("has types, quotes, escapes and flags, and its time is found", async () => {
    const text = lines(
      String.raw`ts=2024-03-15T10:00:00Z n=7 ok=true zip=007 hash=12e3 none= msg="a \"b\"\n\u00e9" path="C:\Users" url=/?a=b in='x y' retry`,
      'ts=2024-03-15T10:00:01Z msg="never closed',
      "panic: runtime error",
      "ts=2024-03-15T10:00:02Z n=-1.5",
    );
    const { events, times, errors } = await read(text, { rules: [TIMED_RULE] });
    expect(events[0]).toEqual({
      ts: "2024-03-15T10:00:00Z",
      n: 7,
      ok: true,
      zip: "007",
      hash: "12e3",
      msg: 'a "b"\né',
      path: "C:\\Users",
      url: "/?a=b",
      in: "x y",
      retry: true,
    });
    expect([times, errors.map(({ line }) => line)]).toEqual([
      [TEN, TEN + 2000],
      [2, 3],
    ]);
  });

  test("loses the colours of a terminal", async () => {
    expect((await read("\x1b[1;31mlevel\x1b[0m=error n=1\n")).events).toEqual([{ level: "error", n: 1 }]);
  });

  test("is fitted to the rules, as columns are", async () => {
    const rules = [ruleWhere('http.status == 500 and zip startsWith "10"', { keyBy: "v" })];
    expect((await read("http.status=500 zip=10115 v=1.10\n", { rules })).events).toEqual([
      { "http.status": 500, http: { status: 500 }, zip: "10115", v: "1.10" },
    ]);
  });
});

describe("syslog", () => {
  test.each([
    [
      "Mar 15 10:00:00 box sshd[7]: closed, bye",
      { host: "box", program: "sshd", pid: 7, message: "closed, bye" },
    ],
    [
      "Mar 15 10:00:00 box su(pam_unix)[9]: a: b",
      { host: "box", program: "su(pam_unix)", pid: 9, message: "a: b" },
    ],
    [
      "Mar 15 10:00:00 mac Google Chrome[4]: x",
      { host: "mac", program: "Google Chrome", pid: 4, message: "x" },
    ],
    ["Mar 15 10:00:00 box kernel: [ 1.5] up", { host: "box", program: "kernel", message: "[ 1.5] up" }],
    [
      "Mar 15 10:00:00 box last message repeated 2 times",
      { host: "box", message: "last message repeated 2 times" },
    ],
    [
      "<38>Mar 15 10:00:00 cron[1]: no host",
      { program: "cron", pid: 1, message: "no host", facility: 4, severity: 6 },
    ],
    ["2024-03-15T11:00:00.000000+01:00 box sudo: x", { host: "box", program: "sudo", message: "x" }],
    [
      "<165>1 2024-03-15T10:00:00Z box app - ID47 - \ufeffhi",
      { host: "box", program: "app", messageId: "ID47", message: "hi", facility: 20, severity: 5 },
    ],
    [
      String.raw`<0>1 2024-03-15T10:00:00Z - - web.1 - [a@1 x="\"\]" ip="1" ip="2"][b]`,
      {
        pid: "web.1",
        data: { "a@1": { x: '"]', ip: ["1", "2"] }, b: {} },
        message: "",
        facility: 0,
        severity: 0,
      },
    ],
  ])("reads %s", async (line, fields) => {
    const { events, times } = await read(lines(line), { timeYear: 2024 });
    expect([events, times]).toEqual([[{ timestamp: expect.any(String), ...fields }], [TEN]]);
  });
});

describe("an access log", () => {
  const start = "192.0.2.7 - ann [15/Mar/2024:11:00:00 +0100]";
  const common = { timestamp: "15/Mar/2024:11:00:00 +0100", ip: "192.0.2.7", user: "ann" };
  const get = { ...common, method: "GET", path: "/a", protocol: "HTTP/1.1", status: 200, bytes: 5 };
  test.each([
    [`${start} "GET /a HTTP/1.1" 200 5`, get],
    [`${start} "GET /a b HTTP/1.1" 200 -`, { ...get, path: "/a b", bytes: 0 }],
    [
      `${start} "GET /a HTTP/1.1" 200 5 "http://r/" "A \\"b\\" \\x22"`,
      { ...get, referrer: "http://r/", userAgent: 'A "b" "' },
    ],
    [
      `shop.example:443 ${start} "GET /a HTTP/1.1" 200 5 "-" "-" "10.0.0.1"`,
      { ...get, site: "shop.example:443", extra: '"10.0.0.1"' },
    ],
    [`${start} "\\x16\\x03" 400 5`, { ...common, request: "\\x16\\x03", status: 400, bytes: 5 }],
  ])("reads %s", async (line, event) => {
    const { events, times } = await read(lines(line));
    expect([events, times]).toEqual([[event], [TEN]]);
  });

  test("reports a line that was cut in its user agent", async () => {
    const whole = `${start} "GET /a HTTP/1.1" 200 5 "-" "Demo"`;
    expect((await read(lines(whole, whole.slice(0, -2)))).errors).toMatchObject([{ line: 2 }]);
  });
});

describe("Zeek", () => {
  const head = (fields, types) => [
    "#separator \\x09",
    "#set_separator\t,",
    "#empty_field\t(empty)",
    "#unset_field\t-",
    `#fields\t${fields}`,
    `#types\t${types}`,
  ];

  test("has its own types and time, also where logs were joined", async () => {
    const text = lines(
      ...head("ts\tid.orig_h\tcode\tok\tttls\tnote", "time\taddr\tstring\tbool\tvector[interval]\tstring"),
      "1710496800.000250\t10.0.0.1\t404\tT\t1.5,2\ta\\x09\\xc3\\xa9\\xff",
      "1710496801.000000\t-\t(empty)\tF\t(empty)\t\\xc3\\xa9",
      "1710496802.000000\t10.0.0.1\t404\tT",
      "1710496802.000000\t10.0.0.1\t404\t7\t-\t-",
      "#close\t2024-03-15-11-00-00",
      ...head("ts\tn", "time\tcount"),
      "1710496803.000000\t18446744073709551615",
    );
    const { records, events, warnings } = await read(text, { rules: [ruleWhere('id.orig_h == "10.0.0.1"')] });
    expect(events).toEqual([
      {
        ts: 1710496800.00025,
        "id.orig_h": "10.0.0.1",
        id: { orig_h: "10.0.0.1" },
        code: "404",
        ok: true,
        ttls: [1.5, 2],
        note: expect.any(String),
      },
      { ts: 1710496801, code: "", ok: false, ttls: [], note: "é" },
      { ts: 1710496803, n: "18446744073709551615" },
    ]);
    expect(records).toMatchObject([
      { time: TEN, fraction: 0.25 },
      {},
      { message: expect.stringMatching(/^input:9: The line has 4 values for the 6 fields/) },
      { message: expect.stringMatching(/^input:10: The value of "ok"/) },
      { time: TEN + 3000 },
    ]);
    expect(warnings).toEqual([]);
  });
});

describe("W3C", () => {
  test("follows each #Fields line, and gives rules names without dashes", async () => {
    const text = lines(
      "#Software: Microsoft Internet Information Services 10.0",
      "#Fields: date time c-ip cs-username cs(User-Agent) sc-status",
      "2024-03-15 10:00:00 192.0.2.7 - Demo/1.0+(a) 401",
      "2024-03-15 10:00:01 192.0.2.7 401",
      "#Fields: date time cs(User-Agent) sc-status",
      '2024-03-15 10:00:02 "A ""b"" c" 200',
      "2024-03-15\t10:00:03\tA b\t200",
    );
    const { events, times, errors, warnings } = await read(text, { rules: [ruleWhere("sc_status == 401")] });
    expect(events[0]).toEqual({
      date: "2024-03-15",
      time: "10:00:00",
      "c-ip": "192.0.2.7",
      "cs(User-Agent)": "Demo/1.0+(a)",
      "sc-status": 401,
      sc_status: 401,
    });
    expect(events.slice(1).map((event) => event["cs(User-Agent)"])).toEqual(['A "b" c', "A b"]);
    expect([times, errors.map(({ line }) => line), warnings]).toEqual([
      [TEN, TEN + 2000, TEN + 3000],
      [4],
      [],
    ]);
  });

  test("takes the day from #Date where lines have none, across midnight", async () => {
    const { times } = await read(
      lines("#Date: 2024-03-15 23:00:00", "#Fields: time n", "23:59:59 1", "00:00:01 2"),
    );
    expect(times).toEqual([Date.UTC(2024, 2, 15, 23, 59, 59), Date.UTC(2024, 2, 16, 0, 0, 1)]);
  });
});

describe("other text", () => {
  test.each([
    ["log4j", ["2024-03-15 10:00:01,123 INFO [main] started", "2024-03-15 10:00:02,456 WARN [main] slow"]],
    [
      "an error log",
      ["[Fri Mar 15 10:00:01 2024] [notice] up", "[Fri Mar 15 10:00:02 2024] [error] down, again"],
    ],
    [
      "a level after the time",
      ["2024-03-15T10:00:01Z INFO main: a, b", "2024-03-15T10:00:02Z ERROR main: c, d"],
    ],
    [
      "Android",
      ["03-15 10:00:01.811  1702  2395 D Window: a, b=1", "03-15 10:00:02.811  1702  2395 D Window: c, d=2"],
    ],
    [
      "prose",
      [
        "The service was started by the night shift",
        "Then it stopped, and nobody knew why",
        "We looked",
        "It was gone",
      ],
    ],
  ])("such as %s is never taken for a table", async (_, text) => {
    const { refusal, advice } = await read(lines(...text), { rules: [ruleWhere("result == fail")] });
    expect([refusal, advice.at(-1).asks]).toEqual([
      expect.stringMatching(/^input:1: .*not a table.*--line-pattern/),
      "linePattern",
    ]);
  });

  test.each([
    ["2024-03-15 10:00:00,000 INFO up\n2024-03-15 10:00:01,000 WARN down", { message: "INFO up" }, TEN],
    [
      "[Fri Mar 15 10:00:00 2024] [notice] up\n[Fri Mar 15 10:00:01 2024] [error] down",
      { message: "[notice] up" },
      TEN,
    ],
    ["INFO:root:started\nWARNING:root:slow", { message: "INFO:root:started" }, undefined],
    ["user result\nann fail", { user: "ann", result: "fail" }, undefined],
  ])("such as %j is read by the setting that its refusal shows", async (text, event, time) => {
    const rules = [ruleWhere("result == fail")];
    const [{ remedies }] = (await read(text, { rules })).advice;
    expect((await read(text, { rules, ...remedies[0].options })).records[0]).toMatchObject({ event, time });
  });

  test("in a table's cells leaves it a table", async () => {
    const text = lines("message", "Mar 15 10:00:00 box sshd[7]: a", "Mar 15 10:00:01 box sshd[7]: b");
    expect((await read(text, { rules: [ruleWhere('message contains "a"')] })).events[0]).toEqual({
      message: "Mar 15 10:00:00 box sshd[7]: a",
    });
  });

  test("is read by a line pattern", async () => {
    const linePattern = String.raw`^(?<timestamp>\S+ \S+) (?P<level>\w+)(?: (?<n>\d+))? (?<message>.*)`;
    const text = lines(
      "2024-03-15 10:00:00,000 INFO 7 up",
      "\tat Main.run",
      "2024-03-15 10:00:01,000 WARN Zoë left",
    );
    const { events, times, errors } = await read(text, { linePattern });
    expect(events).toMatchObject([
      { level: "INFO", n: 7, message: "up" },
      { level: "WARN", message: "Zoë left" },
    ]);
    expect([times, errors.map(({ line }) => line)]).toEqual([[TEN, TEN + 1000], [2]]);
    expect((await read(text, { linePattern: "(.*)" })).refusal).toMatch(/no named group/);
    expect((await read(text, { linePattern: "(?<a>x" })).refusal).toMatch(/not a valid regular expression/);
  });

  test("cannot make a line pattern backtrack without end", async () => {
    for (const linePattern of ["^(?<a>(a+)+)$", "^(?<a>a*a*a*a*a*a*a*a*b)"])
      expect((await read(`${"a".repeat(5000)}!\n`, { linePattern })).errors).toHaveLength(1);
    expect(longestSafeLine(String.raw`^(?<a>\S+) \[(?<b>[^\]]*)\] (?<c>.*)$`)).toBeGreaterThan(2 ** 22);
  });

  test("gives the groups that RE2 gives, whichever engine ran", async () => {
    const piece = fc.constantFrom(
      "a",
      " ",
      "\\S+",
      "\\w*",
      ".*",
      ".+?",
      "[^ ]+",
      "\\d{1,2}",
      "(?:a|b )",
      "(?: b)?",
      "\\s+",
      "$",
    );
    const pieces = fc.array(piece, { maxLength: 3 }).map((all) => all.join(""));
    const line = fc.string({ unit: fc.constantFrom(..."ab 1é") }).map((text) => `a${text}`);
    const property = fc.asyncProperty(pieces, pieces, pieces, line, async (before, inner, after, text) => {
      const linePattern = `${before}(?<x>${inner})${after}`;
      const matcher = RE2JS.compile(linePattern).matcher(text);
      const { events } = await read(text, { linePattern, rules: [ruleWhere('x contains "a"')] });
      expect(events).toEqual(matcher.find() ? [{ x: matcher.group(1) || undefined }] : []);
    });
    await fc.assert(property, { seed: 17, numRuns });
  });
});

describe("random logs", () => {
  const word = fc.stringMatching(/^[g-z][a-z0-9.]{0,8}$/).filter((text) => text !== "true");
  const phrase = fc.string({ unit: fc.constantFrom(...'ab "\\=,:[]é€#') }).map((text) => `x${text}x`);
  const entries = fc.array(
    fc.record({ wait: fc.nat(90), user: word, n: fc.integer({ min: 100, max: 599 }), text: phrase }),
    { minLength: 1, maxLength: 8 },
  );
  const iso = (time) => new Date(time).toISOString();
  const clock = (time) => iso(time).slice(11, 19);
  const backslashed = (text, signs) => text.replace(signs, "\\$&");
  /** Each format's head, its line, and the entry that an event stands for. */
  const FORMATS = {
    logfmt: [
      [],
      (e) => `time=${iso(e.time)} user=${e.user} n=${e.n} text=${JSON.stringify(e.text)}`,
      (e) => e,
    ],
    "RFC 3164": [
      [],
      (e) => `Mar 15 ${clock(e.time)} box ${e.user}[${e.n}]: ${e.text}`,
      (e) => ({ user: e.program, n: e.pid, text: e.message }),
    ],
    "RFC 5424": [
      [],
      (e) => `<13>1 ${iso(e.time)} box ${e.user} ${e.n} - [x t="${backslashed(e.text, /["\\\]]/g)}"] hi`,
      (e) => ({ user: e.program, n: e.pid, text: e.data?.x?.t }),
    ],
    access: [
      [],
      (e) =>
        `::1 - ${e.user} [15/Mar/2024:${clock(e.time)} +0000] "GET / HTTP/1.1" ${e.n} 1 "-" "${backslashed(e.text, /["\\]/g)}"`,
      (e) => ({ ...e, n: e.status, text: e.userAgent }),
    ],
    zeek: [
      ["#separator \\x09", "#fields\tts\tuser\tn\ttext", "#types\ttime\tstring\tcount\tstring"],
      (e) => `${e.time / 1000}.000000\t${e.user}\t${e.n}\t${backslashed(e.text, /\\/g)}`,
      (e) => e,
    ],
    w3c: [
      ["#Version: 1.0", "#Fields: date time user n text"],
      (e) => `2024-03-15 ${clock(e.time)} ${e.user} ${e.n} "${e.text.replaceAll('"', '""')}"`,
      (e) => e,
    ],
  };
  const options = { rules: [TIMED_RULE], timeYear: 2024 };
  const timed = (drawn) =>
    drawn.map(({ wait, ...rest }, at) => ({ ...rest, time: TEN + (at * 90 + wait) * 1000 }));
  const entriesOf = ({ records }, entryOf) =>
    records.map(({ event, time, message }) => {
      const { user, n, text } = message ? {} : entryOf(event);
      return message ?? { user, n, text, time };
    });

  test.each(Object.entries(FORMATS))(
    "in %s are read back, and survive damage",
    async (_, [head, lineOf, entryOf]) => {
      const property = fc.asyncProperty(
        entries,
        fc.constantFrom("\n", "\r\n"),
        chunkSizes,
        damages,
        async (drawn, newline, sizes, damage) => {
          const written = timed(drawn);
          const bytes = Buffer.from([...head, ...written.map(lineOf)].join(newline));
          expect(entriesOf(await readBothWays(bytes, options, sizes), entryOf)).toEqual(written);
          await readBothWays(damage(bytes), options, sizes);
        },
      );
      await fc.assert(property, { seed: 17, numRuns: numRuns / 2 });
    },
  );

  test.each(Object.entries(FORMATS))(
    "in %s lose only the line that was cut, and shift no value",
    async (_, [head, lineOf, entryOf]) => {
      const property = fc.asyncProperty(entries, fc.nat(), async (drawn, cut) => {
        const written = timed([...drawn, ...drawn, ...drawn]);
        const all = written.map(lineOf);
        all[1] = all[1].slice(0, 1 + (cut % all[1].length));
        const [first, second, ...rest] = entriesOf(await read(lines(...head, ...all), options), entryOf);
        expect([first, ...rest]).toEqual(written.toSpliced(1, 1));
        for (const name of typeof second === "string" ? [] : ["user", "n"]) {
          if (second[name] !== undefined && second[name] !== true)
            expect(String(written[1][name])).toContain(String(second[name]));
        }
      });
      await fc.assert(property, { seed: 17, numRuns: numRuns / 2 });
    },
  );
});
