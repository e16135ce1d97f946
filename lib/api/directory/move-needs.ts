import type { FurtherNeed, FurtherNeeds } from "@/lib/api/calls/further-needs";
import { placeholderName } from "@/lib/calls/placeholders";
import { findPlace } from "@/lib/directory/places";
import { isVisible } from "@/lib/policy/roles";

/** A move is also decided at the group that is left, and at the one that is entered. */
export const moveNeeds: FurtherNeeds = {
  params: ["parent"],
  async find({ db, user }, { boundary: place, params: { parent } }) {
    if (!("id" in place)) return [];
    const named =
      typeof parent === "string" && !placeholderName(parent) && (await findPlace(db, user.id, "group", parent));
    const to = named && isVisible(user, named) ? named : null;
    if (to ? to.id === place.parentId : parent === null && place.parentId === null) return [];
    const from = place.parentId !== null && (await findPlace(db, user.id, "group", place.parentId));
    const leaving = { permissions: ["update_group"], purpose: "on the group that it leaves" };
    const entering = { permissions: [`create_${place.type}`], purpose: "where it is moved to" };
    const needs: FurtherNeed[] = from ? [{ ...leaving, boundary: from }] : [];
    if (to) return [...needs, { ...entering, boundary: to }];
    if (parent !== null) return [...needs, { ...entering, perhaps: true }];
    return place.type === "group"
      ? [...needs, { ...entering, permissions: ["create_top_level_group"], boundary: { type: "instance" } }]
      : [...needs, { ...entering, boundary: { type: "user" } }];
  },
};
