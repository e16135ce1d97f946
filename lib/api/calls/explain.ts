import type { RequestContext } from "@/lib/api/route";
import type { ReadCall, Unmatched } from "@/lib/calls/types";
import type { BoundaryType } from "@/lib/catalog/types";
import type { DenialReason } from "@/lib/policy/types";
import { bundlesFor, isOfScopes, type Judged, judge, noteOn } from "./judge";
import { isList } from "./needs";
import { isUnpicked } from "./place-finder";
import { planCalls } from "./plan-calls";
import { scopesFor, wantedBy } from "./scopes-for";
import { type StepView, stepsOf } from "./steps";
import type { Subject } from "./subject";
import { type CallView, callView, mayHold, type SuggestedScope, suggestedScope } from "./suggest";

/** One decision of the several that a call may ask for. */
export interface CheckView {
  /** Titles; none for an operation that needs no permission. */
  readonly permissions: readonly string[];
  /** Null when the call names no place that the asker can see. */
  readonly where: { readonly type: BoundaryType; readonly path: string | null; readonly each: boolean } | null;
  readonly purpose?: string;
  readonly entry: boolean;
  readonly reason: DenialReason | null;
  readonly steps: readonly StepView[];
}

export interface Explanation {
  readonly call: CallView;
  /** `partly`: a list that answers, but leaves out the rows that the token may not read. */
  readonly verdict: "works" | "partly" | "refused";
  readonly checks: readonly CheckView[];
  readonly notes: readonly string[];
  /** The scopes that a fine-grained token would have to gain. */
  readonly lacks: readonly SuggestedScope[];
}

export interface Explanations {
  readonly explained: readonly Explanation[];
  readonly unmatched: readonly Unmatched[];
}

export const shortensList = ({ need, denial }: Judged): boolean =>
  denial !== null && isList(need) && !need.ofRows && (isOfScopes(denial) || denial.stoppedBy !== undefined);

async function checkView(context: RequestContext, { caller }: Subject, judged: Judged): Promise<CheckView> {
  const { need, at, denial } = judged;
  const titles = bundlesFor(context, judged).map(({ title }) => title);
  return {
    permissions: titles.length > 0 ? titles : need.permissions,
    where: at && { type: at.type, path: ("id" in at && at.fullPath) || null, each: isList(need) },
    purpose: need.purpose,
    entry: need.entry === true,
    reason: denial?.reason ?? null,
    steps: await stepsOf(context, caller, judged),
  };
}

const UNPICKED = "The answer depends on the place. Put a real id or path where the placeholder is.";

/** What the real decision would say of each call. It runs none, and records no use. */
export async function explain(
  context: RequestContext,
  subject: Subject,
  calls: readonly ReadCall[],
): Promise<Explanations> {
  const { catalog } = context;
  const { caller } = subject;
  const { grant } = caller.token;
  const { resolved, unmatched } = await planCalls(context, subject, calls);
  const explained: Explanation[] = [];
  for (const call of resolved) {
    if (call.needs.some(({ boundary }) => isUnpicked(boundary))) {
      unmatched.push({ line: call.line, count: call.count, text: call.label, problem: UNPICKED });
      continue;
    }
    const all = call.needs.map((need) => judge(context, caller, need));
    const judged = all.filter(({ need }) => !need.perhaps);
    const failed = judged.filter(({ denial }) => denial);
    const mendable = grant.kind === "granular" && failed.some(({ denial }) => denial && isOfScopes(denial));
    const wanted = mendable ? wantedBy(call).filter((need) => mayHold(subject, need)) : [];
    explained.push({
      call: callView(call),
      verdict: failed.length === 0 ? "works" : failed.every(shortensList) ? "partly" : "refused",
      checks: await Promise.all(judged.map((each) => checkView(context, subject, each))),
      notes: all.filter(({ need, denial }) => need.perhaps && denial).map((each) => noteOn(context, each)),
      lacks: scopesFor(catalog, wanted, { grant, ownerId: caller.user.id }).scopes.map((scope) =>
        suggestedScope(catalog, scope),
      ),
    });
  }
  return { explained, unmatched };
}
