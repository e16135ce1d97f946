import { type FoundBoundary, placeAtTheDoor } from "@/lib/api/find-boundary";
import type { BoundaryKey } from "@/lib/catalog/apis/types";
import type { PlaceAddress } from "@/lib/directory/look-up-place";
import type { Place } from "@/lib/directory/places";
import { credentialDenial } from "@/lib/policy/decide";
import type { Asking } from "./judge";

interface PlaceName extends PlaceAddress {
  /** Read as this server's own routes read it. Another service may hold `Acme` and `acme`, or `010` and `10`, apart. */
  readonly anySpelling?: boolean;
  readonly orOwnNamespace?: boolean;
}

export type BoundaryName = PlaceName | { readonly type: "user" | "instance" };

/** The name by which a service knows a place; null for one that has no external id. */
export function nameOf(place: Place, by: BoundaryKey): string | null {
  if (by === "id") return String(place.id);
  return by === "path" ? place.fullPath : place.externalId;
}

export async function boundaryNamed(asking: Asking, name: BoundaryName | null): Promise<FoundBoundary | null> {
  const { caller, now } = asking;
  if (!name || credentialDenial(caller, now)) return null;
  if (!("by" in name)) return { type: name.type };
  const user = caller.kind === "token" ? caller.user : null;
  if (name.orOwnNamespace && name.value === user?.username) return { type: "user" };
  const place = await placeAtTheDoor(asking, caller, name);
  return place && (name.anySpelling || nameOf(place, name.by) === name.value) ? place : null;
}
