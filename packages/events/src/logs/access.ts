/** The common and combined access logs of Apache, nginx and their like. */

import type { EventData } from "@weir/engine";
import { ownCopy } from "../text/own-copy.ts";

const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
/** Apache's `vhost_combined` starts with the site and port, and behind a proxy the address may be a list. */
const LINE = new RegExp(
  String.raw`^(?:([\w.-]+:\d+|[\w-]+(?:\.[\w-]+)*\.[a-z]+) (?=[\da-fA-F]*[.:]))?((?:[^\s,]+, ){0,8}\S+) (\S+) ([^[]{1,256}?) \[([^\]]{20,40})\] ${QUOTED} (\d{3}|-) (\d{1,15}|-)(?: ${QUOTED} ${QUOTED})?(?: |$)`,
);
const REQUEST = /^([A-Z][A-Z_-]*) (\S(?:.*?\S)??)(?: (HTTP\/[\d.]+))?$/;

export function readAccessLine(text: string): EventData | string {
  const found = LINE.exec(text);
  if (found === null) return "The line is not in the common or combined format of access logs.";
  const extra = text.slice(found[0].length).trim();
  if (found[9] === undefined && extra[0] === '"' && !extra.endsWith('"') && !/^"[^"]*" [^"]/.test(extra))
    return 'A quote (") opens the referrer or the user agent, and is never closed.';

  const event: EventData = { timestamp: ownCopy(found[5] as string), ip: ownCopy(found[2] as string) };
  setText(event, "ident", found[3]);
  setText(event, "user", found[4]);
  // What a scanner sends is often no request at all.
  const request = REQUEST.exec(found[6] as string);
  if (request === null) setText(event, "request", found[6]);
  else {
    event.method = request[1];
    event.path = unescaped(request[2] as string);
    if (request[3] !== undefined) event.protocol = request[3];
  }
  if (found[7] !== "-") event.status = Number(found[7]);
  // Apache writes a dash for an empty body.
  event.bytes = found[8] === "-" ? 0 : Number(found[8]);
  setText(event, "referrer", found[9]);
  setText(event, "userAgent", found[10]);
  setText(event, "site", found[1]);
  if (extra !== "") event.extra = ownCopy(extra);
  return event;
}

function setText(event: EventData, name: string, text: string | undefined): void {
  if (text !== undefined && text !== "-" && text !== "") event[name] = unescaped(text);
}

/** Apache writes a quote as `\"`, and nginx as `\x22`. Other bytes keep their escapes. */
function unescaped(text: string): string {
  if (!text.includes("\\")) return ownCopy(text);
  return text.replace(/\\(["\\]|x22|x5[cC])/g, (_, written) =>
    written === '"' || written === "x22" ? '"' : "\\",
  );
}
