import type { Database } from "@/lib/db/database";
import type { Boundary, Decision } from "@/lib/policy/types";
import { dayOf } from "@/lib/tokens/days";
import { type Count, pruneCounts, saveCounts } from "./counts";

/** One real decision about a token's call. It has no room for a URL or a body. */
export interface DecisionNote {
  readonly tokenId: number;
  readonly boundary: Boundary | null;
  readonly decision: Decision;
  readonly at: Date;
}

interface Options {
  readonly db: Database;
  readonly clock: () => Date;
  readonly onFailure: (error: unknown) => void;
  readonly onDropped: (decisions: number) => void;
  /** The most distinct counts that wait in memory, beside one batch that is being written. */
  readonly capacity?: number;
}

const FLUSH_EVERY_MS = 2_000;

/** Counts decisions in memory and writes them in batches, so that no request waits for a write or fails with one. */
export class DecisionLog {
  readonly #options: Required<Options>;
  #waiting = new Map<string, Count>();
  #dropped = 0;
  #prunedOn = "";
  #turn: Promise<void> = Promise.resolve();
  #writers = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: Options) {
    this.#options = { capacity: 20_000, ...options };
  }

  note({ tokenId, boundary, decision, at }: DecisionNote): void {
    this.#add({
      tokenId,
      day: dayOf(at),
      boundaryType: boundary?.type ?? null,
      placeId: boundary && "id" in boundary ? boundary.id : null,
      outcome: decision.allowed ? "allowed" : decision.reason,
      count: 1,
      lastAt: at,
    });
    if (this.#timer && this.#waiting.size === Math.ceil(this.#options.capacity / 2)) this.#flushIfIdle();
  }

  /** Resolves once all that was noted before has been written. A failure is reported, and the counts wait on. */
  flush(db = this.#options.db): Promise<void> {
    this.#writers += 1;
    this.#turn = this.#turn
      .then(() => this.#write(db))
      .catch(this.#options.onFailure)
      .finally(() => {
        this.#writers -= 1;
      });
    return this.#turn;
  }

  start(): void {
    this.#timer ??= setInterval(() => this.#flushIfIdle(), FLUSH_EVERY_MS).unref();
  }

  close(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    return this.flush();
  }

  #flushIfIdle(): void {
    if (this.#writers === 0) void this.flush();
  }

  #add(more: Count): void {
    const key = [more.tokenId, more.day, more.boundaryType, more.placeId, more.outcome].join();
    const known = this.#waiting.get(key);
    if (known) {
      const lastAt = new Date(Math.max(known.lastAt.getTime(), more.lastAt.getTime()));
      this.#waiting.set(key, { ...known, count: known.count + more.count, lastAt });
    } else if (this.#waiting.size < this.#options.capacity) this.#waiting.set(key, more);
    else this.#dropped += more.count;
  }

  async #write(db: Database): Promise<void> {
    if (this.#dropped > 0) this.#options.onDropped(this.#dropped);
    this.#dropped = 0;
    const batch = [...this.#waiting.values()];
    if (batch.length === 0) return;
    this.#waiting = new Map();
    try {
      await saveCounts(db, batch);
    } catch (error) {
      for (const count of batch) this.#add(count);
      throw error;
    }
    const today = dayOf(this.#options.clock());
    if (today === this.#prunedOn) return;
    await pruneCounts(db, today);
    this.#prunedOn = today;
  }
}
