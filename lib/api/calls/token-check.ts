import { z } from "zod";
import type { RequestContext } from "@/lib/api/route";
import type { Reading } from "@/lib/calls/types";
import type { Scope } from "@/lib/policy/types";
import { placesSeenBy } from "@/lib/usage/uses";
import { bindPlaceholders } from "./bind-placeholders";
import { excessIn, fillsList } from "./excess";
import { shortensList } from "./explain";
import { bundlesFor, isOfScopes, type Judged, judge, noteOn, refusalOf } from "./judge";
import { identityOf, isList, type ResolvedCall, veilOf } from "./needs";
import type { Picks } from "./place-finder";
import { planCalls } from "./plan-calls";
import { unmatchedSchema } from "./schemas";
import { wantedBy } from "./scopes-for";
import type { Subject } from "./subject";

const problemSchema = z.object({
  reason: z.string(),
  missing: z.array(z.string()).describe("The assignable permissions that the token lacks."),
  where: z.string(),
  detail: z.string(),
});

export const tokenCheckSchema = z.object({
  sufficient: z.boolean().describe("Every call was understood, and would pass."),
  calls: z.array(
    z.object({
      line: z.int().describe("Its position in the list, from 1."),
      call: z.string(),
      problems: z.array(problemSchema),
      notes: z.array(z.string()),
    }),
  ),
  excess: z.array(
    z.object({ permission: z.string(), where: z.string(), kind: z.enum(["unused", "too_wide", "legacy"]) }),
  ),
  guessed: z.array(z.object({ placeholder: z.string(), places: z.array(z.string()) })),
  unmatched: z.array(unmatchedSchema),
});
export type TokenCheck = z.output<typeof tokenCheckSchema>;

const ACCESS_WORDS = {
  selected_memberships: "a place that its owner no longer sees",
  personal_projects: "personal projects",
  all_memberships: "all memberships",
  user: "the user boundary",
  instance: "the instance",
};

/** A token is told the path of a place only if it reaches that place, the place is public, or it gave that path for it. */
function whereOf({ need, at }: Judged, { line }: ResolvedCall): string {
  if (!at) return "an unknown place";
  if (!("id" in at)) return ACCESS_WORDS[at.type];
  if (at.fullPath === "") return `any ${at.type}`;
  const name = veilOf(need.boundary)?.isNamed === false ? `the ${need.boundary?.type} of call ${line}` : at.fullPath;
  return isList(need) ? `the ${at.type}s in ${name}` : name;
}

const placeOf = ({ need: { boundary, inside } }: Judged): string | undefined =>
  boundary && "id" in boundary && !inside ? identityOf(boundary) : undefined;

/** Whatever the token gains for another field there will also lead it through the entry point. */
const opens = (other: Judged, entry: Judged): boolean =>
  !other.need.entry && !other.need.perhaps && !!other.denial && !!placeOf(other) && placeOf(other) === placeOf(entry);

/** All that the calling token lacks for these calls, and all that it holds beyond them. */
export async function checkToken(
  context: RequestContext,
  subject: Subject,
  reading: Reading,
  picks: Picks,
): Promise<TokenCheck> {
  const { catalog } = context;
  const { caller } = subject;
  const { grant } = caller.token;
  const scopes = grant.kind === "granular" ? grant.scopes : [];
  const byId = await placesSeenBy(context.db, context.user, scopes);
  const ancestorsOf = ({ placeId }: Scope): readonly number[] => byId.get(placeId ?? 0)?.ancestorIds ?? [];
  const planned = await planCalls(context, subject, reading.calls, picks, "veiled");
  const { calls: bound, guesses } = bindPlaceholders(context, subject, planned.resolved, [...byId.values()]);

  const calls: TokenCheck["calls"] = [];
  for (const call of bound) {
    const problems: z.output<typeof problemSchema>[] = [];
    const notes = new Set<string>();
    const all = call.needs.map((need) => judge(context, caller, need));
    for (const judged of all) {
      const { need, denial, at } = judged;
      if (!denial || (need.entry && isOfScopes(denial) && all.some((other) => opens(other, judged)))) continue;
      const list = need.boundary && shortensList(judged) && { ...need, boundary: need.boundary, by: call };
      if (need.perhaps) notes.add(noteOn(context, judged));
      else if (list && scopes.some((scope) => fillsList(catalog, scope, ancestorsOf(scope), list)))
        notes.add("The list leaves out the places that the token does not reach.");
      else {
        const missing = isOfScopes(denial) ? bundlesFor(context, judged, denial.lacking).map(({ name }) => name) : [];
        const detail = await refusalOf(context, caller, denial, at);
        problems.push({ reason: denial.reason, missing, where: whereOf(judged, call), detail });
      }
    }
    calls.push({ line: call.line, call: call.label, problems, notes: [...notes] });
  }

  const excess =
    grant.kind === "legacy"
      ? grant.scopes.map((permission) => ({ permission, where: "everywhere", kind: "legacy" as const }))
      : excessIn(catalog, scopes, caller.user.id, ancestorsOf, bound.flatMap(wantedBy)).map(({ scope, ...rest }) => ({
          ...rest,
          where: byId.get(scope.placeId ?? 0)?.fullPath ?? ACCESS_WORDS[scope.access],
        }));
  const unmatched = [...reading.unmatched, ...planned.unmatched].sort((a, b) => a.line - b.line);
  return {
    sufficient: unmatched.length === 0 && calls.length > 0 && calls.every(({ problems }) => problems.length === 0),
    calls,
    excess,
    guessed: guesses.map(({ placeholder, places }) => ({
      placeholder,
      places: places.map(({ fullPath }) => fullPath),
    })),
    unmatched,
  };
}
