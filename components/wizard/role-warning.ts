import { lowestRole, roleTitle } from "@/components/grant/roles";
import { listedBriefly } from "@/components/words/phrases";
import type { PermissionView } from "@/lib/api/pages/catalog-view";
import type { PlaceView } from "@/lib/api/pages/place-view";
import { OWNER_LEVEL } from "@/lib/policy/types";
import type { Draft, Part, Setting } from "./draft";

/** Why the owner's role makes a permission useless in this part, if it does. It only advises: the server decides. */
export function roleWarning(
  permission: PermissionView,
  { access, places }: Pick<Part, "access" | "places">,
  { catalog, facts }: Setting,
  bot: Draft["bot"] = null,
): string | undefined {
  if (access === "user") return bot && !permission.forBots ? "A bot cannot use this." : undefined;
  if (facts.admin && !bot) return undefined;
  if (access === "instance")
    return permission.forEveryone ? undefined : "Only an admin can use this, so it would do nothing for you.";

  const { project, group } = permission.accessLevels;
  const anywhere = [...project, ...group];
  const needs = (levels: readonly number[]): string =>
    levels.length > 0 ? `It needs the ${lowestRole(catalog.roles, levels)} role` : "It needs an admin";
  if (access === "personal_projects")
    return project.includes(OWNER_LEVEL) ? undefined : `${needs(project)}, so it would do nothing for you.`;
  if (access === "all_memberships") {
    const usable = permission.forNonMembers || facts.accessLevelsHeld.some((level) => anywhere.includes(level));
    return usable ? undefined : `${needs(anywhere)}, which you hold nowhere.`;
  }

  const levelsAt = (place: PlaceView): readonly number[] => (place.type === "project" ? project : anywhere);
  const useless = places.filter(
    (place) =>
      (place.type === "group" || permission.boundaries.includes("project")) &&
      !(permission.forNonMembers && place.visibility !== "private") &&
      !levelsAt(place).some((level) => level === (bot ?? place).accessLevel),
  );
  if (useless.length === 0) return undefined;
  if (bot)
    return `${needs(useless.flatMap(levelsAt))}, and the bot is ${roleTitle(catalog.roles, bot.accessLevel) ?? "no member"}.`;
  const where = useless.map(
    (place) => `${roleTitle(catalog.roles, place.accessLevel) ?? "no member"} on ${place.fullPath}`,
  );
  return `${needs(useless.flatMap(levelsAt))}, and you are ${listedBriefly(where, 2)}. A token never exceeds its owner.`;
}
