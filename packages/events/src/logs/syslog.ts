/** Syslog by RFC 3164, as daemons write it to files, and by RFC 5424. One file may hold both. */

import type { EventData } from "@weir/engine";
import { setOwn } from "../fields/set-field.ts";
import { ownCopy } from "../text/own-copy.ts";

const TIME = String.raw`[A-Z][a-z]{2} [ \d]?\d (?:\d{4} )?\d\d:\d\d:\d\d(?:\.\d+)?|\d{4}-\d\d-\d\dT\S+`;
/** The host may be missing. Only with a process id may a program's name hold spaces, as on macOS. */
const TAG = String.raw`([^\s:[]{1,100})(?:\[([^\]\s]{1,64})\])?:(?: |$)|([^:[]{1,64})\[(\d{1,10})\](?: \([^)]{0,200}\))?:?(?: |$)`;
const TRADITIONAL = new RegExp(
  String.raw`^(?:<(\d{1,3})> ?)?(${TIME}) (?:(\S*[^\s:]|\S*::)(?: +|$))?(?:${TAG})?`,
);
/** A stream over TCP has each line's length before it. */
const MODERN = /^(?:\d{1,6} )?<(\d{1,3})>1 (\S+) (\S+) (\S+) (\S+) (\S+) /;
const ELEMENT = /\[([^\s\]="]+)/y;
const PARAMETER = / +([^\s\]="]+)="([^"\\]*(?:\\.[^"\\]*)*)"/y;

export function readSyslogLine(text: string): EventData | string {
  const found = TRADITIONAL.exec(text);
  if (found === null) return readModern(text);
  const event: EventData = { timestamp: ownCopy(found[2] as string) };
  setText(event, "host", found[3]);
  setText(event, "program", found[4] ?? found[6]);
  setProcess(event, found[5] ?? found[7]);
  event.message = ownCopy(text.slice(found[0].length).trimEnd());
  setPriority(event, found[1]);
  return event;
}

function readModern(text: string): EventData | string {
  const found = MODERN.exec(text);
  if (found === null) return "The line is not syslog: it does not start with a time and a host.";
  const event: EventData = {};
  setText(event, "timestamp", found[2]);
  setText(event, "host", found[3]);
  setText(event, "program", found[4]);
  setProcess(event, found[5]);
  setText(event, "messageId", found[6]);
  const start = found[0].length;
  const end = text[start] === "-" ? start + 1 : readStructuredData(text, start, event);
  if (end < 0 || (end < text.length && text[end] !== " "))
    return "The line's structured data, in square brackets, is broken.";
  event.message = ownCopy(text.slice(text.charCodeAt(end + 1) === 0xfeff ? end + 2 : end + 1).trimEnd());
  setPriority(event, found[1]);
  return event;
}

/** Sets `data` to the parameters by element. Returns the position after them, or -1. */
function readStructuredData(text: string, start: number, event: EventData): number {
  const data = {};
  let at = start;
  do {
    ELEMENT.lastIndex = at;
    const id = ELEMENT.exec(text)?.[1];
    if (id === undefined) return -1;
    const parameters: Record<string, string | string[]> = {};
    at = PARAMETER.lastIndex = ELEMENT.lastIndex;
    for (let found = PARAMETER.exec(text); found !== null; found = PARAMETER.exec(text)) {
      const [, name = "", written = ""] = found;
      const value = ownCopy(written.includes("\\") ? written.replace(/\\(["\\\]])/g, "$1") : written);
      // A parameter may be repeated.
      const earlier = Object.hasOwn(parameters, name) ? parameters[name] : undefined;
      if (Array.isArray(earlier)) earlier.push(value);
      else setOwn(parameters, name, earlier === undefined ? value : [earlier, value]);
      at = PARAMETER.lastIndex;
    }
    if (text[at++] !== "]") return -1;
    setOwn(data, id, parameters);
  } while (text[at] === "[");
  event.data = data;
  return at;
}

function setText(event: EventData, name: string, text: string | undefined): void {
  if (text !== undefined && text !== "-") event[name] = ownCopy(text);
}

function setProcess(event: EventData, id: string | undefined): void {
  if (id !== undefined && id !== "-") event.pid = /^\d{1,15}$/.test(id) ? Number(id) : ownCopy(id);
}

function setPriority(event: EventData, priority: string | undefined): void {
  if (priority === undefined) return;
  event.facility = Number(priority) >> 3;
  event.severity = Number(priority) & 7;
}
