import type { Execution } from "@/lib/api/graphql/execution";
import type { PlaceType } from "@/lib/policy/types";
import { locatableId } from "./global-id";

export const PLACE_MODELS = { project: "Project", group: "Group" } as const;

const placeId = (type: PlaceType) =>
  locatableId(PLACE_MODELS[type], async (execution: Execution, id) => {
    const place = await execution.place(id);
    return place?.type === type ? place : null;
  });

export const projectId = placeId("project");
export const groupId = placeId("group");
