import { labelOf } from "@/lib/calls/labels";
import type { Call, DenialCall, ReadCall, Unmatched } from "@/lib/calls/types";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { graphqlNeeds } from "./graphql-needs";
import { type CallNeed, distinct, type Outcome, type ResolvedCall } from "./needs";
import { boundaryNamed, namedNeeds, outsideRestNeeds } from "./outside-needs";
import type { PlaceFinder } from "./place-finder";
import { restNeeds } from "./rest-needs";

async function denialNeeds(finder: PlaceFinder, { missing, boundaryType, place }: DenialCall): Promise<Outcome> {
  const needs: CallNeed[] = [];
  for (const name of missing) {
    const bundle = finder.asker.catalog.assignable.get(name);
    const types = BOUNDARY_TYPES.filter((type) => bundle?.boundaries.includes(type) && (boundaryType ?? type) === type);
    if (!bundle || types.length === 0) return { problem: "It names a permission that is not on offer there." };
    needs.push({ permissions: bundle.permissions, boundary: await boundaryNamed(finder, types, place), anyRole: true });
  }
  return { summary: "The call that was refused", needs };
}

function outcomeOf(finder: PlaceFinder, call: Call): Promise<Outcome> {
  switch (call.kind) {
    case "http":
      return call.api === null ? restNeeds(finder, call) : outsideRestNeeds(finder, call);
    case "graphql":
      return graphqlNeeds(finder, call);
    case "named":
      return namedNeeds(finder, call);
    case "denial":
      return denialNeeds(finder, call);
  }
}

/** A denial that names no place, pasted after the call that met it, is about that call's place. */
function besideItsCall(denial: ResolvedCall, before: ResolvedCall | undefined): ResolvedCall {
  if (denial.call.kind !== "denial" || denial.call.place !== null) return denial;
  const same = denial.needs.map((need) =>
    before?.needs.filter(
      ({ permissions, boundary }) =>
        boundary?.type === need.boundary?.type && permissions.some((raw) => need.permissions.includes(raw)),
    ),
  );
  return same.every((needs) => needs?.length) ? { ...denial, needs: same.flatMap((needs) => needs ?? []) } : denial;
}

/** The decisions that each call would ask for. It runs none of the calls, and changes nothing. */
export async function resolveCalls(
  finder: PlaceFinder,
  calls: readonly ReadCall[],
): Promise<{ resolved: ResolvedCall[]; unmatched: Unmatched[] }> {
  const resolved: ResolvedCall[] = [];
  const unmatched: Unmatched[] = [];
  for (const read of calls) {
    const outcomes = await finder.forEachPick(() => outcomeOf(finder, read.call));
    const label = labelOf(read.call);
    const failed = outcomes.find((outcome) => "problem" in outcome);
    const worked = outcomes.filter((outcome) => "needs" in outcome);
    if (failed) unmatched.push({ line: read.line, count: read.count, text: label, problem: failed.problem });
    else {
      const needs = distinct(worked.flatMap((outcome) => outcome.needs));
      resolved.push(besideItsCall({ ...read, label, summary: worked[0]?.summary ?? "", needs }, resolved.at(-1)));
    }
  }
  return { resolved, unmatched };
}
