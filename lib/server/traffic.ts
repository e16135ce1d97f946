import type { Socket } from "node:net";

export type Lane = "api" | "pages" | "files";

/** Past these the answer is 503 at once, so that a stalled database cannot fill the memory with waiting requests. */
export const MOST_IN_FLIGHT: Readonly<Record<Lane, number>> = { api: 2000, pages: 200, files: 1000 };

const SWEEP_MS = 15_000;
const SWEEPS_OF_GRACE = 3;

interface Place {
  readonly socket: Socket;
  readonly leave: () => void;
  sweeps: number;
}

/** The requests in flight. A place is held until the work ends, even if the caller has hung up. */
export class Traffic {
  stopping = false;
  readonly #counts: Record<Lane, number> = { api: 0, pages: 0, files: 0 };
  // Not a Set. V8 links each table that a Set outgrows to the next, so once one is old, the requests that were in them
  // all outlive the young generation: that made each of its collections several times longer.
  readonly #places: (Place | null)[] = [];
  readonly #freeSlots: number[] = [];

  constructor() {
    setInterval(() => this.#sweep(), SWEEP_MS).unref();
  }

  get size(): number {
    return this.#places.length - this.#freeSlots.length;
  }

  isFull(lane: Lane): boolean {
    return this.#counts[lane] >= MOST_IN_FLIGHT[lane];
  }

  /** Returns the way to leave. `onLeave` is called once. */
  enter(lane: Lane, socket: Socket, onLeave: () => void): () => void {
    const slot = this.#freeSlots.pop() ?? this.#places.length;
    const leave = (): void => {
      if (this.#places[slot] !== place) return;
      this.#places[slot] = null;
      this.#freeSlots.push(slot);
      this.#counts[lane] -= 1;
      onLeave();
    };
    const place = { socket, leave, sweeps: 0 };
    this.#places[slot] = place;
    this.#counts[lane] += 1;
    return leave;
  }

  /** A reply that is streamed to a closed connection may never end, and must not keep its place for ever. */
  #sweep(): void {
    for (const place of this.#places) if (place?.socket.destroyed && ++place.sweeps >= SWEEPS_OF_GRACE) place.leave();
  }
}
