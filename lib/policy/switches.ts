import type { Catalog, Feature, TokenType } from "@/lib/catalog/types";
import { unlocks } from "./scopes";
import type { Grant, Person, Switches, TokenCaller } from "./types";

export const DEFAULT_SWITCHES: Switches = {
  fineGrainedTokens: "on",
  chosenUserIds: [],
  adminMode: false,
  externalAuthorization: false,
  featuresOff: [],
};

export const tokenTypeOf = (owner: Pick<Person, "botPlaceType">): TokenType => owner.botPlaceType ?? "personal";

export function mayUseFineGrained({ fineGrainedTokens, chosenUserIds }: Switches, ownerId: number): boolean {
  return fineGrainedTokens === "on" || (fineGrainedTokens === "chosen" && chosenUserIds.includes(ownerId));
}

export function isClosed({ featuresOff, externalAuthorization }: Switches, feature: Feature, type: TokenType): boolean {
  return featuresOff.includes(feature.key) || (feature.registry && externalAuthorization && type !== "group");
}

export const closesAny = ({ featuresOff, externalAuthorization }: Switches): boolean =>
  featuresOff.length > 0 || externalAuthorization;

/** The feature that keeps a permission from this token, whatever it holds. */
export function closedFeature(
  catalog: Catalog,
  { switches, user, sudoBy = user }: TokenCaller,
  permission: string,
): Feature | undefined {
  return catalog.features.find(
    (feature) => feature.permissions.has(permission) && isClosed(switches, feature, tokenTypeOf(sudoBy)),
  );
}

/** The person as a token stands for them: in Admin Mode, an admin's powers need the scope that unlocks them. */
export function throughToken<P extends Person>(
  catalog: Catalog,
  switches: Switches,
  user: P,
  grants: readonly Grant[],
): P {
  const keepsPowers = !switches.adminMode || grants.every((grant) => unlocks(catalog, grant, "admin_mode"));
  return user.admin && !keepsPowers ? { ...user, admin: false } : user;
}
