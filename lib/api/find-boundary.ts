import type { User } from "@/lib/db/schema/directory";
import { idOrPath, lookUpPlace, type PlaceAddress } from "@/lib/directory/look-up-place";
import type { Place } from "@/lib/directory/places";
import type { Caller } from "@/lib/policy/types";
import {
  type Authorization,
  type BoundaryReference,
  boundaryOptionsOf,
  boundaryParamsOf,
  boundaryTypesOf,
  type RawParams,
} from "./authorization";
import type { Services } from "./services";

export type FoundBoundary = Place | { readonly type: "user" } | { readonly type: "instance" };

/**
 * A parameter that is present decides, even when it names nothing:
 * falling through to the next boundary would authorize one place while the caller asked for another.
 */
function referenceInParams(
  authorization: Authorization,
  params: RawParams,
  user: User | null,
  inPath: readonly string[],
): BoundaryReference | null {
  const options = boundaryOptionsOf(authorization);
  for (const option of options) {
    const type = option.boundaryType;
    if (type === "user" || type === "instance") return { type };
    // Of several names, the path's counts: `?id=` must not stand in for the `:group_id` that the handler acts on.
    const names = boundaryParamsOf(option);
    const id = [...names.filter((name) => inPath.includes(name)), ...names]
      .map((name) => params[name])
      .find((value) => value !== undefined && value !== null && value !== "");
    if (id === undefined) continue;
    if (typeof id !== "string" && typeof id !== "number") return null;
    // A namespace parameter may name the caller's own namespace, which is the user boundary.
    const isOwnNamespace = type === "group" && String(id).toLowerCase() === user?.username.toLowerCase();
    return isOwnNamespace && options.some((other) => other.boundaryType === "user") ? { type: "user" } : { type, id };
  }
  return null;
}

type Readers = Pick<Services, "db" | "access">;

/**
 * With the caller's role on it. Only for the caller that this request was verified as, and before the request changes
 * anything: a token's answer is as of the read that verified it, or a later one.
 */
export function placeAtTheDoor({ db, access }: Readers, caller: Caller, address: PlaceAddress): Promise<Place | null> {
  if (caller.kind === "token") return access.place(caller.user.id, address);
  return lookUpPlace(db, caller.kind === "session" ? caller.user.id : null, address);
}

export async function findBoundary(
  readers: Readers,
  authorization: Authorization,
  params: RawParams,
  caller: Caller<User>,
  inPath: readonly string[] = [],
): Promise<FoundBoundary | null> {
  const user = "user" in caller ? caller.user : null;
  const reference = authorization.boundary
    ? await authorization.boundary({ db: readers.db, params })
    : referenceInParams(authorization, params, user, inPath);
  if (!reference || !boundaryTypesOf(authorization).includes(reference.type)) return null;
  return "id" in reference
    ? placeAtTheDoor(readers, caller, idOrPath(reference.type, reference.id))
    : { type: reference.type };
}
