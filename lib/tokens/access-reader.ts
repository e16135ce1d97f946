import type { Database } from "@/lib/db/database";
import { type Moment, readAccess, type Wanted } from "@/lib/db/read-access";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { keyOf, lookUpPlace, type PlaceAddress } from "@/lib/directory/look-up-place";
import type { Place } from "@/lib/directory/places";
import { isVisible } from "@/lib/policy/roles";
import { OWNER_LEVEL } from "@/lib/policy/types";
import { KnownFacts, type Learned, placeName } from "./known-facts";
import type { KnownToken } from "./known-token";
import { SharedReads } from "./shared-reads";

const nothingWanted = (): Wanted => ({
  digests: new Set(),
  places: { id: new Set(), path: new Set(), external_id: new Set() },
});

function withRole(row: PlaceRow, userId: number, levels: ReadonlyMap<number, number>): Place {
  let level = Math.max(row.ownerUserId === userId ? OWNER_LEVEL : -Infinity, levels.get(row.id) ?? -Infinity);
  for (const id of row.ancestorIds) level = Math.max(level, levels.get(id) ?? -Infinity);
  return { accessLevel: level === -Infinity ? null : level, ...row };
}

/**
 * Reads what token checks need. Every check waits for a database read that began after the check did, and that read
 * names all that has changed since the one before. So what is remembered is never older than the request.
 */
export class AccessReader {
  readonly #db: Database;
  readonly #known = new KnownFacts();
  readonly #reads = new SharedReads(nothingWanted, (wanted) => this.#read(wanted));
  #moment: Moment | null = null;

  constructor(db: Database) {
    this.#db = db;
  }

  async token(digest: string): Promise<KnownToken | undefined> {
    if (this.#known.token(digest)) {
      await this.#reads.join().result;
      const unchanged = this.#known.token(digest);
      if (unchanged) return unchanged;
    }
    const { wanted, result } = this.#reads.join();
    wanted.digests.add(digest);
    return (await result).tokens.get(digest);
  }

  /** As of the latest read. So it is only for a request that has waited for `token`, and has changed nothing since. */
  async place(userId: number, address: PlaceAddress): Promise<Place | null> {
    const { type, by } = address;
    const asked = keyOf(address);
    if (asked === null) return null;

    const owner = this.#known.owner(userId);
    if (!owner?.levels) return lookUpPlace(this.#db, userId, address);
    const known = this.#known.place(by, type, asked);
    const place = known && withRole(known, userId, owner.levels);
    // A hidden place is read again, as an absent one is, so that a quicker answer does not give it away.
    if (place && isVisible(owner.user, place)) return place;

    const { wanted, result } = this.#reads.join();
    wanted.places[by].add(asked);
    const row = (await result).places.get(placeName(by, type, asked));
    if (!row) return null;
    // The place and the role must be of one moment.
    return this.#known.owner(userId) === owner
      ? withRole(row, userId, owner.levels)
      : lookUpPlace(this.#db, userId, address);
  }

  async #read(wanted: Wanted): Promise<Learned> {
    const read = await readAccess(this.#db, this.#moment, wanted);
    const learned = this.#known.learn(read);
    this.#moment = read.moment;
    return learned;
  }
}
