import { type PlaceView, placeView } from "@/lib/api/pages/place-view";
import type { RequestContext } from "@/lib/api/route";
import type { ReadCall, Unmatched } from "@/lib/calls/types";
import type { Catalog } from "@/lib/catalog/types";
import { isAwayFromHome } from "@/lib/policy/roles";
import type { NeededScope } from "@/lib/policy/smallest-scopes";
import type { Access, DenialReason, PlaceType } from "@/lib/policy/types";
import { isOfScopes, judge, noteOn, refusalOf } from "./judge";
import { isList, type ResolvedCall } from "./needs";
import { isUnpicked, type Picks } from "./place-finder";
import { planCalls } from "./plan-calls";
import { scopesFor, type Wanted, wantedBy } from "./scopes-for";
import { type Subject, withGrant } from "./subject";

export interface CallView {
  readonly line: number;
  readonly label: string;
  readonly summary: string;
  readonly count: number;
  readonly why?: string;
}

export interface SuggestedScope {
  readonly access: Access;
  readonly place: PlaceView | null;
  /** Set when the calls name the place by a placeholder. */
  readonly toPick: { readonly name: string; readonly type: PlaceType } | null;
  readonly permissions: readonly {
    readonly name: string;
    readonly title: string;
    readonly destructive: boolean;
    readonly neededBy: readonly (CallView & { readonly purpose?: string })[];
  }[];
}

export interface Remark {
  readonly call: CallView;
  readonly text: string;
}

export interface Suggestion {
  readonly scopes: readonly SuggestedScope[];
  /** Calls that any token may make. */
  readonly free: readonly CallView[];
  /** Calls that are refused whatever the scopes. */
  readonly refused: readonly (Remark & { readonly reason: DenialReason })[];
  readonly notes: readonly Remark[];
  readonly unmatched: readonly Unmatched[];
}

export const callView = ({ line, label, summary, count, why }: ResolvedCall): CallView => ({
  line,
  label,
  summary,
  count,
  why,
});

export function suggestedScope(
  catalog: Catalog,
  { access, place, permissions, neededBy }: NeededScope<Wanted>,
): SuggestedScope {
  const isOpen = isUnpicked(place);
  return {
    access,
    place: place && !isOpen ? placeView(place) : null,
    toPick: place && isOpen ? { name: place.fullPath.slice(1), type: place.type } : null,
    permissions: permissions.map((name) => {
      const { title = name, destructive = false } = catalog.assignable.get(name) ?? {};
      const byCall = new Map(neededBy.get(name)?.map(({ by, purpose }) => [by, { ...callView(by), purpose }]));
      return { name, title, destructive, neededBy: [...byCall.values()].sort((a, b) => a.line - b.line) };
    }),
  };
}

/** A bot holds nothing outside its home, nor on the instance. */
export function mayHold({ caller: { user } }: Subject, { boundary }: Wanted): boolean {
  if (user.botPlaceId === null || isUnpicked(boundary)) return true;
  return "id" in boundary ? !isAwayFromHome(user, boundary) : boundary.type === "user";
}

const ABSENT = "It names no group or project that you can see.";
const LISTS_ALL =
  "A list shows only what the token may read, so this reaches all that it could show. Fewer places give a shorter list.";

/** The smallest scopes that pass the calls, with all that stands in their way besides scopes. */
export async function suggest(
  context: RequestContext,
  planned: Subject,
  calls: readonly ReadCall[],
  picks?: Picks,
): Promise<Suggestion> {
  const { catalog } = context;
  const { resolved: all, unmatched } = await planCalls(context, planned, calls, picks);
  const absent = all.filter(({ needs }) => needs.some(({ boundary }) => !boundary));
  const resolved = all.filter((call) => !absent.includes(call));
  // Creation would refuse a forbidden permission, and with it the whole suggestion.
  const isForbidden = (need: Wanted): boolean =>
    judge(context, planned.caller, need).denial?.stoppedBy?.rule === "forbidden_permissions";
  const wanted = resolved.flatMap(wantedBy).filter((need) => mayHold(planned, need) && !isForbidden(need));
  const { scopes } = scopesFor(catalog, wanted);
  const { caller } = withGrant(planned, { kind: "granular", scopes });

  const free: CallView[] = [];
  const refused: Suggestion["refused"][number][] = [];
  const notes: Remark[] = [];
  for (const each of resolved) {
    const call = callView(each);
    if (each.needs.every((need) => need.perhaps || !judge(context, planned.caller, need).denial)) free.push(call);
    if (each.needs.some(({ boundary }) => boundary && "everywhere" in boundary)) notes.push({ call, text: LISTS_ALL });
    const said = new Set<string>();
    for (const need of each.needs) {
      const judged = judge(context, caller, need);
      if (!judged.denial) continue;
      if (need.perhaps) {
        notes.push({ call, text: noteOn(context, judged) });
        continue;
      }
      // An approval, once given, would only lead on to the role.
      const byRole = need.skipFor ? null : judge(context, { kind: "session", user: caller.user }, need).denial;
      const denial = byRole && !isList(need) ? byRole : judged.denial;
      const text = isOfScopes(denial)
        ? "No permission that this token could hold grants it there."
        : await refusalOf(context, caller, denial, judged.at);
      if (!said.has(text)) refused.push({ call, text, reason: denial.reason });
      said.add(text);
    }
  }
  const lost = absent.map(({ line, count, label }) => ({ line, count, text: label, problem: ABSENT }));
  return {
    scopes: scopes.map((scope) => suggestedScope(catalog, scope)),
    free,
    refused,
    notes,
    unmatched: [...unmatched, ...lost],
  };
}
