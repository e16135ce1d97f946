import type { PlaceRow, User } from "@/lib/db/schema/directory";
import type { PlaceType } from "@/lib/policy/types";

export const MAX_GROUP_DEPTH = 20;

/** What holds a place: a group, a person's own namespace, or nothing. */
export type Home = { readonly group: PlaceRow } | { readonly person: Pick<User, "id" | "username"> } | "top";

export type Position = Pick<PlaceRow, "fullPath" | "parentId" | "ownerUserId" | "ancestorIds">;

/**
 * Where a place with this last segment lies in a home; or, reading on from its name, why it cannot lie there.
 * `levelsBelow` counts the levels of groups that come with it.
 */
export function positionIn(home: Home, type: PlaceType, slug: string, levelsBelow = 0): Position | string {
  const alone = { parentId: null, ownerUserId: null, ancestorIds: [] };
  if (home === "top")
    return type === "group"
      ? { ...alone, fullPath: slug }
      : `needs a group or a username in front, as in my-group/${slug}`;
  if ("person" in home) {
    const { id, username } = home.person;
    if (type === "group") return `lies inside ${username}, a personal namespace, which holds only projects`;
    return { ...alone, fullPath: `${username}/${slug}`, ownerUserId: id };
  }
  const { group } = home;
  const ancestorIds = [...group.ancestorIds, group.id];
  if (type === "group" && ancestorIds.length + 1 + levelsBelow > MAX_GROUP_DEPTH)
    return `is nested too deep (the limit is ${MAX_GROUP_DEPTH} groups)`;
  return { fullPath: `${group.fullPath}/${slug}`, parentId: group.id, ownerUserId: null, ancestorIds };
}

export const slugOf = (fullPath: string): string => fullPath.slice(fullPath.lastIndexOf("/") + 1);
