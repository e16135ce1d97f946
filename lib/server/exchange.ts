import { randomBytes } from "node:crypto";
import type { Trace } from "@/lib/api/trace";

// Long enough for a UUID, and too short for a token's secret.
const TAME_ID = /^[\w.:-]{1,40}$/;
const ID_PREFIX = `${randomBytes(6).toString("hex")}-`;
let lastId = 0;

/** A body up to this size is never turned away for lack of room, so large uploads cannot crowd out checks. */
const SMALL_BODY_BYTES = 16 * 1024;
const MOST_HELD_BYTES = 32 * 1024 * 1024;
let heldByAll = 0;

/** One request, from its arrival until it has been answered. */
export class Exchange implements Trace {
  readonly id: string;
  readonly startedAt = performance.now();
  reason: string | undefined = undefined;
  tokenId: number | undefined = undefined;
  userId: number | undefined = undefined;
  #held = 0;

  constructor(
    public operation: string,
    offeredId: unknown,
  ) {
    this.id = typeof offeredId === "string" && TAME_ID.test(offeredId) ? offeredId : ID_PREFIX + ++lastId;
  }

  hold(bytes: number): boolean {
    this.#held += bytes;
    heldByAll += bytes;
    return this.#held <= SMALL_BODY_BYTES || heldByAll <= MOST_HELD_BYTES;
  }

  release(): void {
    heldByAll -= this.#held;
    this.#held = 0;
  }
}
