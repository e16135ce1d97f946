import type { Database } from "@/lib/db/database";
import { dayOf } from "@/lib/tokens/days";
import { Batch } from "./batch";
import { DEFAULT_USAGE_DAYS } from "./limits";
import type { CallNote, DecisionNote, UseNote } from "./notes";
import { prune, saveBatch, trimRecent } from "./save";

interface Options {
  readonly db: Database;
  readonly clock: () => Date;
  readonly onFailure: (error: unknown) => void;
  readonly onDropped: (decisions: number) => void;
  readonly keptDays?: number;
  /** The most distinct counts that wait in memory, beside one batch that is being written. */
  readonly capacity?: number;
}

const FLUSH_EVERY_MS = 2_000;
/** A write costs by the row, not by the call. So after one of many rows a node rests, and more calls share each row. */
const REST_MS_A_COUNT = 2;
const LONGEST_REST_MS = 28_000;

/** Counts decisions in memory and writes them in batches, so that no request waits for a write or fails with one. */
export class DecisionLog {
  readonly #options: Required<Options>;
  /** When this process began to log. */
  readonly since: Date;
  #waiting: Batch;
  #prunedOn = "";
  #turn = Promise.resolve(true);
  #writers = 0;
  #failing = false;
  #restsUntil = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: Options) {
    this.#options = { capacity: 20_000, keptDays: DEFAULT_USAGE_DAYS, ...options };
    this.since = options.clock();
    this.#waiting = new Batch(this.#options.capacity);
  }

  get keptDays(): number {
    return this.#options.keptDays;
  }

  note(decision: DecisionNote): void {
    this.#waiting.addDecision(decision);
  }

  noteUse(call: CallNote, use: UseNote): void {
    this.#waiting.addUse(call, use);
  }

  /** Once for each request, with the use that stands for it. */
  noteCall(call: CallNote, headline: UseNote): void {
    this.#waiting.addCall(call, headline);
    if (this.#timer && !this.#failing && this.#waiting.size >= 0.9 * this.#options.capacity) this.#flushIfIdle();
  }

  /** Says whether all that was noted before is now written. A failure is reported, and the counts wait on. */
  flush(db = this.#options.db): Promise<boolean> {
    this.#writers += 1;
    this.#turn = this.#turn
      .then(() => this.#write(db))
      .finally(() => {
        this.#writers -= 1;
      });
    return this.#turn;
  }

  start(): void {
    this.#timer ??= setInterval(() => {
      if (performance.now() >= this.#restsUntil) this.#flushIfIdle();
    }, FLUSH_EVERY_MS).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.flush();
  }

  #flushIfIdle(): void {
    if (this.#writers === 0) void this.flush();
  }

  async #write(db: Database): Promise<boolean> {
    const { capacity, onDropped, onFailure } = this.#options;
    const batch = this.#waiting;
    if (batch.dropped > 0) onDropped(batch.dropped);
    batch.dropped = 0;
    if (batch.size === 0) return true;
    this.#waiting = new Batch(capacity);
    const began = performance.now();
    try {
      await saveBatch(db, batch, this.since);
      this.#restsUntil = began + Math.min(batch.size * REST_MS_A_COUNT, LONGEST_REST_MS);
      this.#failing = false;
    } catch (error) {
      batch.absorb(this.#waiting);
      this.#waiting = batch;
      this.#failing = true;
      onFailure(error);
      return false;
    }
    await this.#tidy(db, batch).catch(onFailure);
    return true;
  }

  async #tidy(db: Database, { tallies }: Batch): Promise<void> {
    await trimRecent(db, [...new Set(Array.from(tallies.values(), ({ lineageId }) => lineageId))]);
    const today = dayOf(this.#options.clock());
    if (today === this.#prunedOn) return;
    await prune(db, today, this.#options.keptDays);
    this.#prunedOn = today;
  }
}
