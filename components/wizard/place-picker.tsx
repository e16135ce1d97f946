import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { searchOf } from "@/components/data/search-of";
import { useDebounced } from "@/components/data/use-debounced";
import { PlaceName } from "@/components/grant/place-name";
import { roleTitle } from "@/components/grant/roles";
import { Button } from "@/components/ui/button";
import { RequestFailure } from "@/components/ui/request-failure";
import { SearchField } from "@/components/ui/search-field";
import { say } from "@/components/words/say";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { Setting } from "./draft";

async function fetchPlaces(
  filter: Readonly<Record<string, string | number>>,
  page: number,
  signal: AbortSignal,
): Promise<{ places: PlaceView[]; total: number; next?: number }> {
  const response = await request(`/api/v1/pages/places${searchOf({ ...filter, page })}`, { signal });
  return {
    places: await response.json(),
    total: Number(response.headers.get("X-Total")),
    next: Number(response.headers.get("X-Next-Page")) || undefined,
  };
}

interface Props {
  readonly chosen: readonly PlaceView[];
  readonly setting: Setting;
  /** Narrows the list: `within` a place's id, or `for: "holding"` to those where one may make a token. */
  readonly filter?: Readonly<Record<string, string | number>>;
  readonly onChange: (places: PlaceView[]) => void;
}

export function PlacePicker({ chosen, setting: { catalog, facts }, filter, onChange }: Props): ReactNode {
  const [text, setText] = useState("");
  const search = useDebounced(text.trim());
  const { data, error, refetch, hasNextPage, fetchNextPage, isFetchingNextPage } = useInfiniteQuery({
    queryKey: ["places", search, filter],
    queryFn: ({ pageParam, signal }) => fetchPlaces({ ...filter, search }, pageParam, signal),
    initialPageParam: 1,
    getNextPageParam: (last) => last.next,
    placeholderData: keepPreviousData,
  });
  const places = data?.pages.flatMap((page) => page.places) ?? [];
  const total = data?.pages[0]?.total;
  const without = (place: PlaceView): PlaceView[] => chosen.filter(({ id }) => id !== place.id);

  function noteOn(place: PlaceView): string {
    const above = chosen.find(({ type, fullPath }) => type === "group" && place.fullPath.startsWith(`${fullPath}/`));
    if (above && !filter?.for) return `Included through ${above.fullPath}`;
    const role = roleTitle(catalog.roles, place.accessLevel) ?? (facts.admin ? "Admin" : "Not a member");
    return place.visibility === "private" ? role : `${role} · ${place.visibility}`;
  }

  return (
    <div className="space-y-2">
      <SearchField label={say("Search groups and projects")} value={text} onChange={setText} />
      {error && <RequestFailure title="The search failed" error={error} retry={refetch} />}
      <div className="max-h-72 min-h-24 overflow-y-auto rounded-lg border">
        <ul aria-label={say("Groups and projects")} className="divide-y">
          {places.map((place) => (
            <li key={place.id}>
              <label className="flex items-center gap-2.5 px-3 py-2 hover:bg-sunken has-checked:bg-accent-soft">
                <input
                  type={filter?.for ? "radio" : "checkbox"}
                  name={filter?.for ? "holder" : undefined}
                  aria-label={place.fullPath}
                  aria-description={`${say(place.type)}, ${noteOn(place)}`}
                  checked={chosen.some(({ id }) => id === place.id)}
                  onChange={(event) => onChange(event.target.checked ? [...chosen, place] : without(place))}
                />
                <span className="flex min-w-0 flex-1 flex-wrap items-center justify-between gap-x-3">
                  <PlaceName place={place} />
                  <span className="text-muted text-xs">{noteOn(place)}</span>
                </span>
              </label>
            </li>
          ))}
        </ul>
        <div className="flex items-center justify-between gap-2 px-3 text-muted">
          <p role="status" className={total && !hasNextPage ? "sr-only" : "py-3"}>
            {total === undefined && !error && "Loading…"}
            {total === 0 &&
              (search
                ? `Nothing that you can see matches “${search}”.`
                : filter?.for
                  ? say("You maintain no project and own no group, so you cannot make such a token.")
                  : say("You belong to no group or project yet. Ask an admin to add you, or search for a public one."))}
            {total
              ? `${places.length} of ${total.toLocaleString("en")}${hasNextPage ? ". Type to narrow the list." : ""}`
              : null}
          </p>
          {hasNextPage && (
            <Button size="small" busy={isFetchingNextPage} onClick={() => isFetchingNextPage || fetchNextPage()}>
              Show more
            </Button>
          )}
        </div>
      </div>
      {chosen.length > 0 && (
        <ul aria-label="Chosen" className="flex flex-wrap gap-1.5">
          {chosen.map((place) => (
            <li key={place.id} className="flex min-w-0 items-center rounded-lg bg-accent-soft pl-2">
              <PlaceName place={place} />
              <Button
                size="small"
                variant="quiet"
                aria-label={`Remove ${place.fullPath}`}
                onClick={() => onChange(without(place))}
              >
                <X />
              </Button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
