import type { RequestContext } from "@/lib/api/route";
import type { ReadCall, Unmatched } from "@/lib/calls/types";
import type { CallNeed, ResolvedCall } from "./needs";
import { isUnpicked, type Picks, PlaceFinder } from "./place-finder";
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
): Promise<{ resolved: ResolvedCall[]; unmatched: Unmatched[] }> {
  const finder = new PlaceFinder(context, subject.caller.user);
  await finder.pick(picks);
  const { resolved, unmatched } = await resolveCalls(finder, calls);
  finder.assertPicksUsed();
  const placed = resolved.map((call) => ({ ...call, needs: call.needs.map((need) => confined(need, subject)) }));
  const roles = await subject.rolesOn(
    placed.flatMap(({ needs }) => needs.flatMap(({ boundary }) => (boundary && "id" in boundary ? boundary : []))),
  );
  const seated = (need: CallNeed): CallNeed => {
    const { boundary } = need;
    if (!boundary || !("id" in boundary) || isUnpicked(boundary)) return need;
    return { ...need, boundary: { ...boundary, accessLevel: roles.get(boundary.id) ?? null } };
  };
  return { resolved: placed.map((call) => ({ ...call, needs: call.needs.map(seated) })), unmatched };
}
