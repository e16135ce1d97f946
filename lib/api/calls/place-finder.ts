import { requestContext } from "@/lib/api/context";
import { decisionCounter } from "@/lib/api/count-decisions";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { RequestContext } from "@/lib/api/route";
import { findPlaces, type Place } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { isVisible } from "@/lib/policy/roles";
import { OWNER_LEVEL, type PlaceType } from "@/lib/policy/types";
import type { FurtherNeeds } from "./further-needs";
import type { CallNeed } from "./needs";

/** For each placeholder, the full paths or ids that it stands for. */
export type Picks = Readonly<Record<string, readonly string[]>>;

export const isUnpicked = (boundary: CallNeed["boundary"]): boolean =>
  !!boundary && "id" in boundary && boundary.id < 0;

/** A private place in no group, on which the role is no obstacle. */
export const somePlace = (type: PlaceType, id: number, fullPath: string): Place => ({
  type,
  id,
  fullPath,
  name: fullPath,
  description: "",
  externalId: null,
  parentId: null,
  ancestorIds: [],
  ownerUserId: null,
  visibility: "private",
  accessLevel: OWNER_LEVEL,
  createdAt: new Date(0),
});

/** Finds where calls act, as the person who asks: a place that is hidden from them is not found. */
export class PlaceFinder {
  /** The asker's context. Nothing that is asked of it counts as a token's use. */
  readonly asker: RequestContext;
  readonly #unpicked = new Map<string, Place>();
  readonly #picked = new Map<string, Place[]>();
  readonly #used = new Set<Place>();
  #round = 0;
  #rounds = 1;

  constructor(
    context: RequestContext,
    readonly owner: { readonly id: number; readonly username: string },
  ) {
    const { services, caller, actor, origin, headers, now } = context;
    const counter = decisionCounter(services.decisions, { kind: "anonymous" }, "", now);
    const facts = {
      caller,
      boundary: null,
      address: actor.address ?? null,
      origin,
      headers,
      secret: undefined,
      now,
      counter,
    };
    this.asker = requestContext(services, facts);
  }

  async pick(picks: Picks): Promise<void> {
    for (const [name, references] of Object.entries(picks)) {
      const places = await Promise.all(references.map((reference) => this.named(reference, ["project", "group"])));
      const lost = references.find((_, i) => !places[i]);
      if (lost !== undefined)
        throw new AppError("not_found", `places.${name} has ${lost}, which is no group or project that you can see`, {
          field: `places.${name}`,
        });
      this.#picked.set(
        name,
        places.filter((place) => place !== null),
      );
    }
  }

  /** A misspelled name must not pass for an answer about that place. */
  assertPicksUsed(): void {
    for (const [name, places] of this.#picked) {
      const spare = places.find((place) => !this.#used.has(place));
      if (spare)
        throw new AppError("bad_parameter", `places.${name} is a ${spare.type}, and no call has :${name} for one`, {
          field: `places.${name}`,
        });
    }
  }

  visible<B extends FoundBoundary>(boundary: B | null | undefined): B | null {
    return boundary && isVisible(this.asker.user, boundary) ? boundary : null;
  }

  /** By id or full path. */
  async named(reference: string | number, types: readonly string[]): Promise<Place | null> {
    const [place] = await findPlaces(this.asker.db, this.asker.user.id, [reference]);
    return place && types.includes(place.type) ? this.visible(place) : null;
  }

  /** The place that was picked for it, or else a stand-in. */
  placeholder(name: string, type: PlaceType): Place {
    const picked = this.#picked.get(name)?.filter((place) => place.type === type) ?? [];
    for (const each of picked) this.#used.add(each);
    this.#rounds = Math.max(this.#rounds, picked.length);
    const key = `${type} ${name}`;
    const place = picked[this.#round] ?? picked[0] ?? this.#unpicked.get(key);
    if (place) return place;
    const standIn = somePlace(type, -1 - this.#unpicked.size, `:${name}`);
    this.#unpicked.set(key, standIn);
    return standIn;
  }

  /** Runs `work` once, and again for each further place that was picked for a placeholder which it met. */
  async forEachPick<T>(work: () => Promise<T>): Promise<T[]> {
    const results: T[] = [];
    for (this.#round = 0, this.#rounds = 1; this.#round < this.#rounds; this.#round++) results.push(await work());
    return results;
  }

  async further(
    declared: FurtherNeeds | undefined,
    boundary: FoundBoundary | null,
    params: Readonly<Record<string, unknown>>,
  ): Promise<CallNeed[]> {
    if (!declared || !boundary) return [];
    const needs = await declared.find(this.asker, { boundary, params, ownerId: this.owner.id });
    return needs.map((need) => ({ ...need, boundary: this.visible(need.boundary ?? boundary) }));
  }
}
