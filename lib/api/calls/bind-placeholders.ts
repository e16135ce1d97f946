import type { RequestContext } from "@/lib/api/route";
import type { Place } from "@/lib/directory/places";
import { judge } from "./judge";
import type { CallNeed, ResolvedCall } from "./needs";
import { isUnpicked } from "./place-finder";
import type { Subject } from "./subject";

export interface Guess {
  readonly placeholder: string;
  readonly places: readonly Place[];
}

/** So that a token with very many places cannot make the search long. */
const MOST_DECISIONS = 200_000;

/**
 * A placeholder that nobody filled in is taken to be the token's own places: all that pass its calls, or else the one
 * that comes nearest. A project may be any in a group that the token holds.
 */
export function bindPlaceholders(
  context: RequestContext,
  { caller }: Subject,
  calls: readonly ResolvedCall[],
  held: readonly Place[],
): { calls: ResolvedCall[]; guesses: Guess[] } {
  const open = calls.flatMap(({ needs }) => needs.filter(({ boundary }) => isUnpicked(boundary)));
  const standIns = new Map(
    open.flatMap(({ boundary }) => (boundary && "id" in boundary ? [[boundary.id, boundary]] : [])),
  );
  const candidates = held.slice(0, Math.ceil(MOST_DECISIONS / Math.max(1, open.length)));
  const isOn = ({ boundary }: CallNeed, id: number): boolean => !!boundary && "id" in boundary && boundary.id === id;
  const moved = (need: CallNeed, standIn: Place, to: Place): CallNeed => ({
    ...need,
    boundary: to.type === standIn.type ? to : { ...standIn, ancestorIds: [...to.ancestorIds, to.id] },
  });

  const chosen = new Map<number, Place[]>();
  for (const standIn of standIns.values()) {
    const needs = open.filter((need) => isOn(need, standIn.id) && !need.perhaps);
    const failures = (each: readonly CallNeed[]): number =>
      each.filter((need) => judge(context, caller, need).denial).length;
    const scored = candidates
      .filter(({ type }) => type === standIn.type || type === "group")
      .map((place) => ({ place, failures: failures(needs.map((need) => moved(need, standIn, place))) }))
      .sort(
        (a, b) =>
          a.failures - b.failures || Number(b.place.type === standIn.type) - Number(a.place.type === standIn.type),
      );
    const [best] = scored;
    // A scope on everything, or a legacy one, passes wherever the place is.
    if (!best || (best.failures > 0 && failures(needs) === 0)) continue;
    const equals = scored.filter(({ place, failures }) => failures === 0 && place.type === best.place.type);
    chosen.set(
      standIn.id,
      (equals.length > 0 ? equals : [best]).map(({ place }) => place),
    );
  }

  const bound = (need: CallNeed): CallNeed[] => {
    const standIn = need.boundary && "id" in need.boundary ? standIns.get(need.boundary.id) : undefined;
    return (standIn && chosen.get(standIn.id)?.map((place) => moved(need, standIn, place))) || [need];
  };
  return {
    calls: calls.map((call) => ({ ...call, needs: call.needs.flatMap(bound) })),
    guesses: [...standIns.values()].map(({ id, fullPath }) => ({
      placeholder: fullPath.slice(1),
      places: chosen.get(id) ?? [],
    })),
  };
}
