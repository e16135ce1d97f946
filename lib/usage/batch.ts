import type { BoundaryType } from "@/lib/catalog/types";
import { DAY_MS } from "@/lib/tokens/days";
import { ADDRESSES_KEPT, EVERY_TOKEN, RECENT_CALLS_KEPT } from "./limits";
import type { CallNote, DecisionNote, Outcome, UseNote } from "./notes";

interface Count {
  readonly lineageId: number;
  readonly boundaryType: BoundaryType | null;
  readonly placeId: number | null;
  readonly outcome: Outcome;
  count: number;
  lastMs: number;
}

export interface Tally {
  readonly lineageId: number;
  readonly sudo: boolean;
  readonly use: UseNote;
  readonly addresses: string[];
  count: number;
  calls: number;
  lastMs: number;
}

export interface RecentCall {
  readonly lineageId: number;
  tokenId: number;
  ms: number;
  address: string | null;
  use: UseNote;
}

/** A ring: once it is full, `next` is the oldest. Its entries are written over, so that a busy token makes no garbage. */
interface Recent {
  readonly calls: RecentCall[];
  next: number;
}

const dayNumber = (ms: number): number => Math.floor(ms / DAY_MS);

function addAddress({ addresses }: Tally, address: string | null): void {
  if (address !== null && addresses.length < ADDRESSES_KEPT && !addresses.includes(address)) addresses.push(address);
}

/** What waits to be written. Every request adds to it, so it counts in place, and each part is bounded. */
export class Batch {
  readonly counts = new Map<string, Count>();
  readonly tallies = new Map<string, Tally>();
  /** By lineage: when a note last found no room. */
  readonly gaps = new Map<number, number>();
  readonly #recent = new Map<number, Recent>();
  #recentCalls = 0;
  /** A request's use is nearly always noted twice in a row, the second time as its headline. */
  #latest: { call: CallNote; use: UseNote; tally: Tally } | undefined;
  dropped = 0;

  constructor(private readonly capacity: number) {}

  get size(): number {
    return Math.max(this.counts.size, this.tallies.size, this.gaps.size);
  }

  addDecision({ lineageId, boundary, decision, at }: DecisionNote): void {
    const ms = at.getTime();
    const placeId = boundary && "id" in boundary ? boundary.id : null;
    const outcome = decision.allowed ? "allowed" : decision.reason;
    const key = `${lineageId} ${dayNumber(ms)} ${placeId ?? boundary?.type} ${outcome}`;
    const known = this.counts.get(key);
    if (known) {
      known.count += 1;
      known.lastMs = Math.max(known.lastMs, ms);
    } else if (this.counts.size < this.capacity)
      this.counts.set(key, { lineageId, boundaryType: boundary?.type ?? null, placeId, outcome, count: 1, lastMs: ms });
    else this.dropped += 1;
  }

  addUse(call: CallNote, use: UseNote): void {
    const tally = this.#tallyOf(call, use);
    if (!tally) return;
    this.#latest = { call, use, tally };
    tally.count += 1;
    addAddress(tally, call.address);
  }

  addCall(call: CallNote, headline: UseNote): void {
    const latest = this.#latest;
    const tally = latest?.call === call && latest.use === headline ? latest.tally : this.#tallyOf(call, headline);
    if (tally) tally.calls += 1;
    this.#remember(call, call.at.getTime(), tally?.use ?? headline);
  }

  /** Each token's, oldest first. */
  *recent(): Generator<RecentCall> {
    for (const { calls, next } of this.#recent.values()) {
      yield* calls.slice(next);
      yield* calls.slice(0, next);
    }
  }

  /** Takes in a later batch, when this one could not be written. */
  absorb(later: Batch): void {
    this.dropped += later.dropped;
    for (const [lineageId, ms] of later.gaps) this.#markGap(lineageId, ms);
    for (const [key, more] of later.counts) {
      const known = this.counts.get(key);
      if (known) Object.assign(known, { count: known.count + more.count, lastMs: Math.max(known.lastMs, more.lastMs) });
      else if (this.counts.size < this.capacity) this.counts.set(key, more);
      else this.dropped += more.count;
    }
    for (const [key, more] of later.tallies) {
      const known = this.tallies.get(key);
      if (known) {
        known.count += more.count;
        known.calls += more.calls;
        known.lastMs = Math.max(known.lastMs, more.lastMs);
        for (const address of more.addresses) addAddress(known, address);
      } else if (this.tallies.size < this.capacity) this.tallies.set(key, more);
      else this.#markGap(more.lineageId, more.lastMs);
    }
    for (const call of later.recent()) this.#remember(call, call.ms, call.use);
  }

  #tallyOf({ lineageId, sudo, at }: CallNote, use: UseNote): Tally | undefined {
    const ms = at.getTime();
    const key = `${lineageId} ${dayNumber(ms)} ${sudo} ${use.key}`;
    let tally = this.tallies.get(key);
    if (tally) tally.lastMs = Math.max(tally.lastMs, ms);
    else if (this.tallies.size < this.capacity) {
      tally = { lineageId, sudo, use, addresses: [], count: 0, calls: 0, lastMs: ms };
      this.tallies.set(key, tally);
    } else this.#markGap(lineageId, ms);
    return tally;
  }

  #markGap(lineageId: number, ms: number): void {
    const whose = this.gaps.has(lineageId) || this.gaps.size < this.capacity ? lineageId : EVERY_TOKEN;
    this.gaps.set(whose, Math.max(this.gaps.get(whose) ?? ms, ms));
  }

  /** No advice rests on these, so one that finds no room leaves no gap. It takes its token's oldest one's place. */
  #remember({ lineageId, tokenId, address }: Omit<RecentCall, "ms" | "use">, ms: number, use: UseNote): void {
    const ring = this.#recent.get(lineageId);
    const isFull = ring?.calls.length === RECENT_CALLS_KEPT || this.#recentCalls >= this.capacity;
    const oldest = isFull && ring?.calls[ring.next];
    if (ring && oldest) {
      oldest.tokenId = tokenId;
      oldest.ms = ms;
      oldest.address = address;
      oldest.use = use;
      ring.next = (ring.next + 1) % ring.calls.length;
    } else if (ring || this.#recent.size < this.capacity) {
      const call = { lineageId, tokenId, ms, address, use };
      if (ring) ring.calls.push(call);
      else this.#recent.set(lineageId, { calls: [call], next: 0 });
      this.#recentCalls += 1;
    }
  }
}
