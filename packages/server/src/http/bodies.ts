import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { type BodyText, bodyText } from "../ingest/body-text.ts";
import { reasonOf } from "../log.ts";
import { badRequest, overloaded, type Refusal, tooLarge, unsupportedEncoding } from "../refusal.ts";

const gunzip = promisify(zlib.gunzip);

/** All bodies in memory together may be this many times the largest one, and at least so many bytes. */
const BODIES_AT_ONCE = 4;
export const LEAST_BUDGET_BYTES = 16 * 2 ** 20;
/** What a request costs beside its body, so that a flood of tiny ones is bounded too. */
const REQUEST_BYTES = 8 * 2 ** 10;
/** An upload that brings fewer bytes than this in that time has stalled. */
const PROGRESS_BYTES = 2 ** 16;
const STALL_MS = 2000;

/** A body that is still arriving. */
interface Upload {
  progressAt: number;
  /** Refuses its request, and gives back what it holds at once. */
  evict(): void;
}

/** One request's part of the budget. */
interface Share {
  hold(bytes: number): void;
  release(): void;
}

export interface Body extends BodyText {
  /** After decompression. */
  bytes: Buffer;
}

/**
 * Reads request bodies within one budget of memory, which a body uses until its request is answered. When the
 * budget runs out, uploads that have stalled make way.
 */
export class Bodies {
  readonly #maxSize: number;
  #free: number;
  readonly #uploads = new Set<Upload>();
  /** One at a time, since the size of a compressed body is not known beforehand. */
  #lastInflated: Promise<unknown> = Promise.resolve();

  constructor(maxSize: number) {
    this.#maxSize = maxSize;
    this.#free = Math.max(BODIES_AT_ONCE * maxSize, LEAST_BUDGET_BYTES);
  }

  async use<Answer>(
    request: IncomingMessage,
    handle: (body: Body) => Answer | Promise<Answer>,
  ): Promise<Answer> {
    const share = this.#share();
    try {
      const coding = request.headers["content-encoding"]?.toLowerCase() ?? "identity";
      if (!["identity", "gzip", "x-gzip"].includes(coding))
        throw unsupportedEncoding("Content-Encoding can only be gzip.");
      if (Number(request.headers["content-length"]) > this.#maxSize) throw this.#tooLarge();
      share.hold(REQUEST_BYTES);
      let bytes = await this.#read(request, share);
      if (coding !== "identity" || (bytes[0] === 0x1f && bytes[1] === 0x8b))
        bytes = await this.#inflate(bytes, share);
      return await handle({ bytes, ...textOf(bytes, request.headers["content-type"]) });
    } finally {
      share.release();
    }
  }

  #share(): Share {
    let held = 0;
    return {
      hold: (bytes) => {
        if (bytes > this.#free) this.#evictStalled(bytes);
        if (bytes > this.#free) throw overloaded("Too many requests are under way. Send this one again.");
        this.#free -= bytes;
        held += bytes;
      },
      release: () => {
        this.#free += held;
        held = 0;
      },
    };
  }

  #evictStalled(wanted: number): void {
    const cutoff = performance.now() - STALL_MS;
    for (const upload of this.#uploads) {
      if (this.#free >= wanted) return;
      if (upload.progressAt < cutoff) upload.evict();
    }
  }

  /** After a refusal the rest is read and dropped, since many clients see no answer until they have sent it all. */
  #read(request: IncomingMessage, share: Share): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let size = 0;
      let sizeAtProgress = 0;
      const refuse = (error: unknown) => {
        this.#uploads.delete(upload);
        chunks.length = 0;
        share.release();
        request.off("data", take).resume();
        reject(error);
      };
      const upload: Upload = {
        progressAt: performance.now(),
        evict: () => refuse(overloaded("The upload stalled while others needed room. Send it again.")),
      };
      const take = (chunk: Buffer) => {
        size += chunk.length;
        if (size - sizeAtProgress >= PROGRESS_BYTES)
          [sizeAtProgress, upload.progressAt] = [size, performance.now()];
        // It must not be evicted to make room for itself.
        this.#uploads.delete(upload);
        try {
          if (size > this.#maxSize) throw this.#tooLarge();
          share.hold(chunk.length);
          chunks.push(chunk);
          this.#uploads.add(upload);
        } catch (error) {
          refuse(error);
        }
      };
      const brokeOff = () => request.readableEnded || refuse(badRequest("The request broke off."));
      this.#uploads.add(upload);
      if (request.destroyed) brokeOff();
      request.on("data", take).on("close", brokeOff);
      request.on("end", () => {
        this.#uploads.delete(upload);
        resolve(chunks.length === 1 ? (chunks.pop() as Buffer) : Buffer.concat(chunks.splice(0)));
      });
    });
  }

  #inflate(bytes: Buffer, { hold }: Share): Promise<Buffer> {
    const done = this.#lastInflated.then(async () => {
      const inflated = await gunzip(bytes, { maxOutputLength: this.#maxSize }).catch((error) => {
        throw error.code === "ERR_BUFFER_TOO_LARGE"
          ? this.#tooLarge()
          : badRequest(`Bad gzip: ${reasonOf(error)}.`);
      });
      hold(inflated.length);
      return inflated;
    });
    this.#lastInflated = done.then(
      () => {},
      () => {},
    );
    return done;
  }

  #tooLarge(): Refusal {
    return tooLarge(`The body has over ${this.#maxSize} bytes. Send less at once, or raise --max-body-size.`);
  }
}

function textOf(bytes: Buffer, contentType = ""): BodyText {
  try {
    return bodyText(bytes, /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1]);
  } catch (error) {
    throw unsupportedEncoding(`The body cannot be decoded: ${reasonOf(error)}`);
  }
}
