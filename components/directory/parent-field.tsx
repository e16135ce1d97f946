import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { searchOf } from "@/components/data/search-of";
import { useDebounced } from "@/components/data/use-debounced";
import { Choice } from "@/components/ui/choice";
import { RequestFailure } from "@/components/ui/request-failure";
import { SearchField } from "@/components/ui/search-field";
import { say } from "@/components/words/say";
import type { DirectoryView } from "@/lib/api/directory/create-routes";
import type { PlaceJson } from "@/lib/api/directory/json";
import type { PlaceType } from "@/lib/policy/types";

const MOST_OFFERED = 5;

/** Null is no group: the top level, or one's own namespace. */
export type Parent = PlaceJson | null;

interface Props {
  readonly label: string;
  readonly type: PlaceType;
  readonly value: Parent | undefined;
  readonly onChange: (parent: Parent) => void;
  readonly offers?: (group: PlaceJson) => boolean;
}

/** Chooses among the groups in which the visitor may make this type of place. */
export function ParentField({ label, type, value, onChange, offers = () => true }: Props): ReactNode {
  const [text, setText] = useState("");
  const path = `/api/v1/groups${searchOf({ can: `create_${type}`, search: useDebounced(text), per_page: 100 })}`;
  const { data, error, refetch } = useQuery({
    queryKey: ["directory-parents", path],
    queryFn: ({ signal }) => requestJson<PlaceJson[]>(path, { signal }),
    placeholderData: (previous) => previous,
  });
  const rights = useQuery({
    queryKey: ["directory-rights"],
    queryFn: ({ signal }) => requestJson<DirectoryView>("/api/v1/pages/directory", { signal }),
    enabled: type === "group",
  });
  const offersNoGroup = type === "project" || rights.data?.mayCreateTopLevel;
  const matches = (data ?? []).filter(offers);
  const shown = matches.slice(0, MOST_OFFERED);
  const groups = value && !shown.some(({ id }) => id === value.id) ? [value, ...shown] : shown;
  return (
    <fieldset className="min-w-0 space-y-2">
      <legend className="mb-1.5 font-medium">{label}</legend>
      <SearchField label={say("Search groups")} value={text} onChange={setText} />
      {error && <RequestFailure title={say("The groups did not load")} error={error} retry={refetch} />}
      {groups.map((group) => (
        <Choice
          key={group.id}
          type="radio"
          name="parent"
          label={group.full_path}
          checked={value?.id === group.id}
          onChange={() => onChange(group)}
        />
      ))}
      {offersNoGroup && (
        <Choice
          type="radio"
          name="parent"
          label={type === "group" ? "The top level" : say("Your personal projects")}
          checked={value === null}
          onChange={() => onChange(null)}
        />
      )}
      {matches.length > shown.length && (
        <p className="text-muted text-xs">{say("There are more groups. Search to find them.")}</p>
      )}
      {data && matches.length === 0 && (
        <p className="text-muted text-xs">
          {text ? say("No group that you can add to matches.") : say("There is no group that you can add to.")}
        </p>
      )}
    </fieldset>
  );
}
