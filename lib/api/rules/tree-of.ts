import type { RequestContext } from "@/lib/api/route";
import type { Place } from "@/lib/directory/places";

/** The authorized group; null at the instance boundary. */
export const treeOf = ({ boundary }: RequestContext): Place | null => ("id" in boundary ? boundary : null);
