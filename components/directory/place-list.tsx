"use client";

import { Box, FolderTree } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { EmptyState } from "@/components/ui/empty-state";
import { capitalized } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { PlaceJson } from "@/lib/api/directory/json";
import type { PlaceType } from "@/lib/policy/types";
import { ExternalId } from "./external-id";
import { type ListPage, placePath, placesPath } from "./list-page";
import { PagedList } from "./paged-list";

export function PlaceList({ type, first }: { type: PlaceType; first: ListPage<PlaceJson> }): ReactNode {
  const Icon = type === "group" ? FolderTree : Box;
  return (
    <PagedList
      noun={say(`${type}s`)}
      first={first}
      pathFor={(query) => placesPath(type, query)}
      empty={
        <EmptyState icon={Icon} title={say(`You manage no ${type}s`)}>
          {type === "group"
            ? "Ask an admin to make one for you, or an owner for a higher role in theirs."
            : "Make one of your own, or ask an owner for a higher role in theirs."}
        </EmptyState>
      }
    >
      {(place) => (
        <>
          <Icon className="text-muted" />
          <div className="min-w-0 flex-1">
            <Link href={`/places${placePath(place)}`} prefetch={false} className="link">
              {place.full_path}
            </Link>
            <p className="line-clamp-1 text-muted text-xs">
              {[place.name !== place.path && place.name, place.description].filter(Boolean).join(" · ")}
            </p>
            <ExternalId id={place.external_id} />
          </div>
          <Badge tone={place.visibility === "private" ? "neutral" : "warning"}>{capitalized(place.visibility)}</Badge>
        </>
      )}
    </PagedList>
  );
}
