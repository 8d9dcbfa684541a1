import type { SourceRule } from "@weir/authoring";
import type { RuleChange } from "@weir/engine";
import { type Diagnostic, InvalidRulesError } from "@weir/rule-schema";
import {
  RuleInUseError,
  RuleNotFoundError,
  VersionConflictError,
  type WriteResult,
  WrongKindError,
} from "@weir/store";
import type { FastifyReply } from "fastify";
import type { z } from "zod";
import { notFound, Refusal } from "../refusal.ts";
import { conflict, etagOf, listsVersion } from "./etags.ts";
import type { RouteContext } from "./route.ts";
import { invalidRule, placed } from "./rule-body.ts";
import type { changeHeaders } from "./schemas/rules.ts";

interface ChangeCall {
  params: { id: string };
  headers: z.infer<typeof changeHeaders>;
  reply: FastifyReply;
}

/** Writes to the store, waits until the engine runs the change, and says what it did there. */
export class RuleWriter {
  readonly #context: RouteContext;
  /** One change at a time, so that what the engine reports for a rule belongs to the request that waits for it. */
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(context: RouteContext) {
    this.#context = context;
  }

  /** For a request that names one document, and may have a precondition. Throws the store's own errors. */
  async writeOne(call: ChangeCall, write: (expectedVersion?: number) => Promise<WriteResult>) {
    const changes = await this.writeAll(async () => {
      const stored = await write(await this.#expectedVersion(call));
      call.reply.code(stored.outcome === "created" ? 201 : 200);
      if (stored.outcome !== "removed") call.reply.header("etag", etagOf(stored.version));
      return [stored];
    });
    return changes[0];
  }

  writeAll(write: () => Promise<WriteResult[]>) {
    const done = this.#lastChange.then(() => this.#apply(write));
    this.#lastChange = done.catch(() => {});
    return done;
  }

  /** The version that the store must still find, where the request has a precondition. */
  async #expectedVersion({ params: { id }, headers }: ChangeCall): Promise<number | undefined> {
    const { "if-match": wanted, "if-none-match": unwanted } = headers;
    if (wanted === undefined && unwanted === undefined) return undefined;
    const version = (await this.#context.store.get(id, { abridge: true }))?.version;
    const holds =
      (wanted === undefined || listsVersion(wanted, version)) && !listsVersion(unwanted ?? "", version);
    if (!holds) throw conflict(id, version);
    return version ?? 0;
  }

  async #apply(write: () => Promise<WriteResult[]>) {
    const { supervisor } = this.#context;
    const { term } = supervisor;
    const applied = new Map<string, RuleChange>();
    const listener = (change: RuleChange) => void applied.set(change.id, change);
    term?.ruleListeners.add(listener);
    try {
      const written = await write();
      // The change is stored. If it cannot run yet, a watcher hands it over later.
      const refreshed = await term?.refreshRules().then(
        () => true,
        () => false,
      );
      const live = refreshed && term === supervisor.term && !term?.failed.aborted;
      return written.map((stored) => answerFor(stored, applied.get(stored.id), live));
    } finally {
      term?.ruleListeners.delete(listener);
    }
  }
}

function answerFor(stored: WriteResult, applied: RuleChange | undefined, live: boolean | undefined) {
  const { id, version, items, added, removed } = stored;
  const { dropped = 0, draining = 0 } = applied ?? {};
  const etag = stored.outcome === "removed" ? undefined : etagOf(version);
  return {
    id,
    version,
    etag,
    outcome: outcomeOf(stored, applied, live),
    dropped,
    draining,
    items,
    added,
    removed,
    diagnostics: [],
  };
}

function outcomeOf(stored: WriteResult, applied: RuleChange | undefined, live: boolean | undefined) {
  if (applied && applied.outcome !== "absent") return applied.outcome;
  if (stored.outcome !== "unchanged" && !live) return "pending";
  // The engine had nothing to do, as when an invalid row is removed or mended.
  return stored.outcome === "created" ? "added" : stored.outcome;
}

/** Throws the answer to an error of the store. With `body`, diagnostics get their place in it, and its warnings. */
export function refuseWrite(error: unknown, body?: { rule: SourceRule; warnings: Diagnostic[] }): never {
  if (error instanceof VersionConflictError) throw conflict(error.id, error.actual || undefined);
  if (error instanceof RuleNotFoundError) throw notFound(error.message);
  if (error instanceof WrongKindError) throw new Refusal(409, "wrong-kind", error.message);
  if (error instanceof RuleInUseError)
    throw new Refusal(409, "rule-in-use", error.message, { readers: error.readers });
  if (!(error instanceof InvalidRulesError)) throw error;
  if (!body) throw invalidRule(error.diagnostics);
  // A change can be at fault in another document, which reads it. That has no place in this body.
  const isOwn = ({ rule }: Diagnostic) => rule === undefined || rule === Object(body.rule.document).id;
  const others = error.diagnostics.filter((diagnostic) => !isOwn(diagnostic));
  throw invalidRule([...placed(body.rule, error.diagnostics.filter(isOwn)), ...others, ...body.warnings]);
}
