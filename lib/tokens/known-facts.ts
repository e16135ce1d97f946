import { LRUCache } from "lru-cache";
import type { ChangeKind } from "@/lib/db/change-log";
import type { AccessRead, PlaceKey, ReadToken } from "@/lib/db/read-access";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { switchesFrom } from "@/lib/governance/switches";
import { type Instance, type KnownOwner, type KnownToken, knownToken, sizeOf } from "./known-token";

const MB = 1_000_000;

/** A group and a project may share an external id. */
export const placeName = (by: PlaceKey, type: PlaceRow["type"], value: string | number): string =>
  `${by} ${type} ${value}`;

export interface Learned {
  readonly tokens: ReadonlyMap<string, KnownToken>;
  /** By `placeName`. */
  readonly places: ReadonlyMap<string, PlaceRow>;
}

/** A bounded copy of rows. Whatever it holds was true at the moment of the last read that it learned from. */
export class KnownFacts {
  #instance: Instance | undefined;
  readonly #digestsBy = { token: new Map<number, string>(), lineage: new Map<number, string>() };
  readonly #tokens = new LRUCache<string, KnownToken>({
    maxSize: 30 * MB,
    dispose: ({ facts }) => {
      this.#digestsBy.token.delete(facts.id);
      this.#digestsBy.lineage.delete(facts.ruleFacts.lineageId);
    },
  });
  readonly #owners = new LRUCache<number, KnownOwner>({ maxSize: 15 * MB });
  readonly #placeIds = new Map<string, number>();
  readonly #places = new LRUCache<number, { row: PlaceRow; names: string[] }>({
    maxSize: 20 * MB,
    dispose: ({ names }) => {
      for (const name of names) this.#placeIds.delete(name);
    },
  });

  token(digest: string): KnownToken | undefined {
    const known = this.#tokens.get(digest);
    return known && this.#owners.get(known.owner.user.id) === known.owner ? known : undefined;
  }

  owner(userId: number): KnownOwner | undefined {
    return this.#owners.get(userId);
  }

  /** A path is in lower case. */
  place(by: PlaceKey, type: PlaceRow["type"], value: string | number): PlaceRow | undefined {
    const id = by === "id" ? Number(value) : this.#placeIds.get(placeName(by, type, value));
    const row = id === undefined ? undefined : this.#places.get(id)?.row;
    return row?.type === type ? row : undefined;
  }

  learn({ instance, changes, tokens, places }: AccessRead): Learned {
    if (instance) {
      for (const cache of [this.#tokens, this.#owners, this.#places]) cache.clear();
      this.#instance = { rules: instance.rules, switches: switchesFrom(instance.switches) };
    }
    for (const [kind, ids] of changes) for (const id of ids) this.#forget(kind, id);
    const learned = { tokens: new Map<string, KnownToken>(), places: new Map<string, PlaceRow>() };
    for (const token of tokens) {
      learned.tokens.set(token.row.digest, this.#learnToken(token));
      for (const row of token.projects) this.#learnPlace(row);
    }
    for (const { by, asked, row } of places) {
      this.#learnPlace(row);
      learned.places.set(placeName(by, row.type, asked), row);
    }
    return learned;
  }

  #forget(kind: ChangeKind, id: number): void {
    if (kind === "user") this.#owners.delete(id);
    else if (kind === "place") this.#places.delete(id);
    else this.#tokens.delete(this.#digestsBy[kind].get(id) ?? "");
  }

  #learnToken(read: ReadToken): KnownToken {
    if (!this.#instance) throw new Error("The first read did not bring the instance's rules.");
    const { row, levels } = read;
    let owner = this.#owners.get(row.userId);
    if (!owner) {
      owner = { user: read.owner, levels: levels && new Map(levels) };
      this.#owners.set(row.userId, owner, { size: 1000 + 40 * (levels?.length ?? 0) });
    }
    const known = knownToken(read, owner, this.#instance);
    // A lineage has only one token that is not revoked, so keeping no others makes each index one to one.
    if (row.revokedAt === null) {
      this.#tokens.set(row.digest, known, { size: sizeOf(read) });
      if (this.#tokens.has(row.digest)) {
        this.#digestsBy.token.set(row.id, row.digest);
        this.#digestsBy.lineage.set(row.lineageId, row.digest);
      }
    }
    return known;
  }

  #learnPlace(row: PlaceRow): void {
    if (this.#places.get(row.id)) return;
    const names = [placeName("path", row.type, row.fullPath.toLowerCase())];
    if (row.externalId !== null) names.push(placeName("external_id", row.type, row.externalId));
    this.#places.set(row.id, { row, names }, { size: 700 + 2 * (row.description.length + 2 * row.fullPath.length) });
    if (this.#places.has(row.id)) for (const each of names) this.#placeIds.set(each, row.id);
  }
}
