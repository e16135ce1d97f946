import type { RequestContext } from "@/lib/api/route";
import type { ReadCall, Unmatched } from "@/lib/calls/types";
import { type CallNeed, type ResolvedCall, veilOf } from "./needs";
import { askerReaches, isUnpicked, type Picks, PlaceFinder, type Unreached } from "./place-finder";
import { resolveCalls } from "./resolve";
import type { Subject } from "./subject";

/** For a bot, "everywhere" ends at its own group or project. */
function confined(need: CallNeed, { home }: Subject): CallNeed {
  const { boundary } = need;
  if (!home || !boundary || !("everywhere" in boundary)) return need;
  if (home.type === "project" && boundary.type === "group")
    return { permissions: [], boundary: { type: "user" }, skipFor: "anyone" };
  return { ...need, boundary: home, inside: boundary.type };
}

/** What each call needs, on boundaries that carry the role of the token's owner. */
export async function planCalls(
  context: RequestContext,
  subject: Subject,
  calls: readonly ReadCall[],
  picks: Picks = {},
  unreached: Unreached = "stand-in",
): Promise<{ resolved: ResolvedCall[]; unmatched: Unmatched[] }> {
  const finder = new PlaceFinder(context, subject.caller.user, unreached);
  await finder.pick(picks);
  const { resolved, unmatched } = await resolveCalls(finder, calls);
  finder.assertPicksUsed();
  const placed = resolved.map((call) => ({ ...call, needs: call.needs.map((need) => confined(need, subject)) }));
  const roles = await subject.rolesOn(
    placed.flatMap(({ needs }) => needs.flatMap(({ boundary }) => (boundary && "id" in boundary ? boundary : []))),
  );
  // A token that asks about itself hears of the role where its own call would: on a public place too.
  const isRoleKept = ({ boundary }: CallNeed): boolean =>
    unreached === "veiled"
      ? veilOf(boundary) !== undefined
      : !!boundary && !("everywhere" in boundary) && !askerReaches(context, boundary);
  const seated = (given: CallNeed): CallNeed => {
    const need = isRoleKept(given) ? { ...given, anyRole: true } : given;
    const { boundary } = need;
    if (!boundary || !("id" in boundary) || isUnpicked(boundary)) return need;
    return { ...need, boundary: { ...boundary, accessLevel: roles.get(boundary.id) ?? null } };
  };
  return { resolved: placed.map((call) => ({ ...call, needs: call.needs.map(seated) })), unmatched };
}
