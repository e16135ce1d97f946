import type { Place } from "@/lib/directory/places";

export type PlaceView = Pick<Place, "id" | "type" | "fullPath" | "visibility" | "accessLevel">;

export const placeView = ({ id, type, fullPath, visibility, accessLevel }: Place): PlaceView => ({
  id,
  type,
  fullPath,
  visibility,
  accessLevel,
});
