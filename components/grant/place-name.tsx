import { Box, FolderTree } from "lucide-react";
import type { ReactNode } from "react";
import type { PlaceView } from "@/lib/api/pages/place-view";

export function PlaceName({ place }: { place: PlaceView }): ReactNode {
  const Icon = place.type === "group" ? FolderTree : Box;
  return (
    <span className="inline-flex min-w-0 items-center gap-1.5">
      <Icon className="text-muted" />
      <span className="min-w-0 font-medium">{place.fullPath}</span>
      {place.type === "group" && <span className="shrink-0 text-muted text-xs">and everything in it</span>}
    </span>
  );
}
