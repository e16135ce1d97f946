import type { LegacyScope } from "@/lib/catalog/types";
import { tokenTypeOf } from "@/lib/policy/switches";
import type { Person, Switches } from "@/lib/policy/types";

/** Why a new token of this owner cannot hold a legacy scope, if it cannot. The form and the API both ask this. */
export function whyNotOffered(
  scope: LegacyScope,
  owner: Pick<Person, "admin" | "botPlaceType">,
  switches: Switches,
): string | undefined {
  if (!scope.tokenTypes.includes(tokenTypeOf(owner))) return `which a ${tokenTypeOf(owner)} token cannot hold`;
  if (scope.adminOnly && !owner.admin) return "which is for admins only";
  if (scope.feature && switches.featuresOff.includes(scope.feature))
    return `whose feature, ${scope.feature}, is switched off`;
  return undefined;
}
