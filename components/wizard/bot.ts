import type { PlaceView } from "@/lib/api/pages/place-view";
import { type Draft, isOfPlaces, newPart, type Part, type Setting } from "./draft";

/** Enough for most automation, and unable to change a project's settings or members. */
export const USUAL_BOT_LEVEL = 30;

export const isInside = (place: PlaceView, holder: PlaceView): boolean =>
  `${place.fullPath}/`.startsWith(`${holder.fullPath}/`);

export const mayGiveBot = (level: number, { type, accessLevel }: PlaceView, { facts }: Setting): boolean =>
  facts.botLevels[type][accessLevel ?? 0]?.includes(level) ?? true;

/** The draft as a bot's. A selection that lies outside its place becomes that whole place. */
export function withHolder(draft: Draft, holder: PlaceView | null): Draft {
  const bot = {
    holder,
    accessLevel: Math.min(draft.bot?.accessLevel ?? USUAL_BOT_LEVEL, holder?.accessLevel ?? Infinity),
  };
  if (!holder) return { ...draft, bot };
  const confined = (part: Part): Part => {
    const places = part.places.filter((place) => isInside(place, holder));
    return isOfPlaces(part)
      ? {
          key: part.key,
          access: "selected_memberships",
          places: places.length > 0 ? places : [holder],
          permissions: part.permissions,
        }
      : part;
  };
  const parts = draft.parts.filter(({ access }) => access !== "instance");
  return { ...draft, bot, parts: (parts.length > 0 ? parts : [newPart([], "selected_memberships")]).map(confined) };
}
