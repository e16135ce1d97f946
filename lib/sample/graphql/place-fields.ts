import { basename } from "node:path/posix";
import { GraphQLID } from "graphql";
import { type Fields, idOf, plain, text, time } from "@/lib/api/graphql/define/fields";
import { PLACE_MODELS } from "@/lib/api/graphql/define/place-ids";
import type { Place } from "@/lib/directory/places";
import type { PlaceType } from "@/lib/policy/types";
import { placeLabelsField } from "./labels";
import { placeRunnersField } from "./runners";

/** What projects and groups have in common. */
export const placeFields = (type: PlaceType): Fields<Place> => ({
  id: idOf(PLACE_MODELS[type]),
  name: text((place) => place.name),
  path: text((place) => basename(place.fullPath)),
  fullPath: plain<string>(GraphQLID)((place) => place.fullPath),
  description: text((place) => place.description),
  visibility: text((place) => place.visibility),
  webUrl: text((place, { origin }) => `${origin}/${place.fullPath}`),
  createdAt: time((place) => place.createdAt),
  labels: placeLabelsField,
  runners: placeRunnersField(type),
});
