import { requestContext } from "@/lib/api/context";
import { decisionCounter } from "@/lib/api/count-decisions";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { RequestContext } from "@/lib/api/route";
import { findPlaces, type Place } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { isVisible } from "@/lib/policy/roles";
import { grantReaches, grantsOf } from "@/lib/policy/scopes";
import { OWNER_LEVEL, type PlaceType } from "@/lib/policy/types";
import type { FurtherNeeds } from "./further-needs";
import type { CallNeed, CallPlace } from "./needs";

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

/** No placeholder can have this name. */
const UNREACHED = "(unreached)";

/** Whether a place stands in for all that the asking token does not reach, or for one above those. */
export const isUnreached = ({ fullPath }: Pick<Place, "fullPath">): boolean => fullPath.includes(UNREACHED);

/** Whether the asker may be told the owner's role there. A person may; a token only where its scopes cover. */
export const askerReaches = ({ caller }: Pick<RequestContext, "caller">, boundary: FoundBoundary): boolean =>
  caller.kind !== "token" || grantsOf(caller.token).every((grant) => grantReaches(grant, boundary, caller.user.id));

/** Whether the asker may be told which place it is. */
export const askerKnows = (asker: Pick<RequestContext, "caller">, boundary: FoundBoundary): boolean =>
  !("id" in boundary) || boundary.id < 0 || boundary.visibility === "public" || askerReaches(asker, boundary);

/**
 * What becomes of a place that the asking token's owner sees, and the token does not reach. `stand-in`: it is not told
 * from one that is absent. `veiled`: it is judged, as the call would be, but nothing else is read from it.
 */
export type Unreached = "stand-in" | "veiled";

/** Finds where calls act, as the person who asks: a place that is hidden from them is not found. */
export class PlaceFinder {
  /** The asker's context. Nothing that is asked of it counts as a token's use. */
  readonly asker: RequestContext;
  readonly #unpicked = new Map<string, Place>();
  readonly #picked = new Map<string, Place[]>();
  readonly #used = new Set<Place>();
  #veiled = 0;
  #round = 0;
  #rounds = 1;

  constructor(
    context: RequestContext,
    readonly owner: { readonly id: number; readonly username: string },
    readonly unreached: Unreached,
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
      const lost = references.find((_, i) => !places[i] || isUnreached(places[i]));
      const sight = this.#standsIn ? "this token reaches" : "you can see";
      if (lost !== undefined)
        throw new AppError("not_found", `places.${name} has ${lost}, which is no group or project that ${sight}`, {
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

  /** A token that reaches every place has nothing kept from it. */
  get #standsIn(): boolean {
    return this.unreached === "stand-in" && !askerReaches(this.asker, somePlace("project", 0, ""));
  }

  /** What the asker gets of a lookup. `types` are those that it could have found, and `written` is what was looked up. */
  seen(found: Place | null | undefined, types: readonly string[], written?: unknown): CallPlace | null;
  seen(found: FoundBoundary | null | undefined, types: readonly string[], written?: unknown): FoundBoundary | null;
  seen(found: FoundBoundary | null | undefined, types: readonly string[], written?: unknown): FoundBoundary | null {
    const visible = found && isVisible(this.asker.user, found) ? found : null;
    if (visible && askerKnows(this.asker, visible)) return visible;
    if (this.#standsIn) {
      const type = types.find((each) => each === "project" || each === "group");
      return type ? this.placeholder(UNREACHED, type) : null;
    }
    if (!visible || !("id" in visible)) return null;
    const isNamed = String(written).toLowerCase() === visible.fullPath.toLowerCase();
    const veiled: CallPlace = { ...visible, veil: { lookup: ++this.#veiled, isNamed } };
    return veiled;
  }

  /** By id or full path. */
  async named(reference: string | number, types: readonly string[]): Promise<CallPlace | null> {
    const [place] = await findPlaces(this.asker.db, this.asker.user.id, [reference]);
    return this.seen(place && types.includes(place.type) ? place : null, types, reference);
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
    const asked = "veil" in boundary && "id" in boundary ? somePlace(boundary.type, -1, "") : boundary;
    const needs = await declared.find(this.asker, { boundary: asked, params, ownerId: this.owner.id });
    return needs.map(({ boundary: other = asked, ...need }) => ({
      ...need,
      boundary: other === asked ? boundary : this.seen(other, [other.type]),
    }));
  }
}
