interface Batch<Wanted, Result> {
  readonly wanted: Wanted;
  readonly result: Promise<Result>;
}

/**
 * Lets callers share a read without ever seeing the past: each joins one that has not begun.
 * Reads run one at a time, so their results arrive in order.
 */
export class SharedReads<Wanted, Result> {
  readonly #nothingWanted: () => Wanted;
  readonly #read: (wanted: Wanted) => Promise<Result>;
  #next: Batch<Wanted, Result> | null = null;
  #running: Promise<unknown> | null = null;

  constructor(nothingWanted: () => Wanted, read: (wanted: Wanted) => Promise<Result>) {
    this.#nothingWanted = nothingWanted;
    this.#read = read;
  }

  /** Add to `wanted` at once, before awaiting anything. */
  join(): Batch<Wanted, Result> {
    if (!this.#next) {
      const wanted = this.#nothingWanted();
      this.#next = { wanted, result: this.#run(wanted) };
    }
    return this.#next;
  }

  async #run(wanted: Wanted): Promise<Result> {
    try {
      // Whoever waits behind a read that fails, fails with it. So nobody waits for two time-outs.
      await this.#running;
      // Lets in the other requests that have arrived by now.
      await new Promise((resolve) => setImmediate(resolve));
    } finally {
      this.#next = null;
    }
    const running = this.#read(wanted);
    this.#running = running;
    try {
      return await running;
    } finally {
      this.#running = null;
    }
  }
}
