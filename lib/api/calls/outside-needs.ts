import type { FoundBoundary } from "@/lib/api/find-boundary";
import { placeholderName } from "@/lib/calls/placeholders";
import type { HttpCall, NamedCall } from "@/lib/calls/types";
import { matchRequest } from "@/lib/catalog/apis/match";
import { namedOperation } from "@/lib/catalog/apis/operations";
import type { OutsideBoundary, OutsideOperation } from "@/lib/catalog/apis/types";
import type { BoundaryType } from "@/lib/catalog/types";
import { lookUpPlace } from "@/lib/directory/look-up-place";
import { needsNothing, type Outcome } from "./needs";
import type { PlaceFinder } from "./place-finder";

const UNKNOWN = { problem: "No outside API has this operation." };

async function needsOf(operation: OutsideOperation, find: () => Promise<FoundBoundary | null>): Promise<Outcome> {
  const { summary, permissions, skip, eachRow } = operation;
  if (skip) return needsNothing(summary, skip.callers);
  const boundary = eachRow ? ({ type: eachRow.type, everywhere: true } as const) : await find();
  return { summary, needs: [{ permissions, boundary }] };
}

async function boundaryOf(finder: PlaceFinder, reference: OutsideBoundary | null): Promise<FoundBoundary | null> {
  if (!reference || !("value" in reference)) return reference;
  const name = placeholderName(reference.value);
  if (name) return finder.placeholder(name, reference.type);
  if (reference.orOwnNamespace && reference.value === finder.owner.username) return { type: "user" };
  const place = await lookUpPlace(finder.asker.db, finder.asker.user.id, reference);
  const isExact = place?.fullPath === reference.value || reference.by !== "path";
  return finder.seen(
    isExact ? place : null,
    [reference.type],
    reference.by === "external_id" ? undefined : reference.value,
  );
}

export async function outsideRestNeeds(finder: PlaceFinder, call: HttpCall): Promise<Outcome> {
  const api = finder.asker.catalog.apis.get(call.api ?? "");
  if (!api) return UNKNOWN;
  const query = new URLSearchParams(Object.entries(call.params).map(([name, value]) => [name, String(value)]));
  const match = matchRequest(api, call.method, query.size > 0 ? `${call.path}?${query}` : call.path);
  return match.matched
    ? needsOf(match.operation, () => boundaryOf(finder, match.boundary))
    : { problem: match.message };
}

/** The place that a call names by id or path. With none, the first type of boundary: a place is then to be picked. */
export async function boundaryNamed(
  finder: PlaceFinder,
  types: readonly BoundaryType[],
  place: string | null,
): Promise<FoundBoundary | null> {
  const name = placeholderName(place);
  const standalone = types.find((type) => type === place);
  if (place !== null && !name && !standalone) return finder.named(place, types);
  const type = standalone ?? types[0];
  return type === "project" || type === "group" ? finder.placeholder(name ?? type, type) : type ? { type } : null;
}

export async function namedNeeds(finder: PlaceFinder, call: NamedCall): Promise<Outcome> {
  const api = finder.asker.catalog.apis.get(call.api);
  const operation = api && namedOperation(api, call.operation, call.name);
  return operation ? needsOf(operation, () => boundaryNamed(finder, operation.boundaryTypes, call.place)) : UNKNOWN;
}
