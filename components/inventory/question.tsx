import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { type ReactNode, useId, useState } from "react";
import { requestJson } from "@/components/data/request";
import { searchOf } from "@/components/data/search-of";
import { useDebounced } from "@/components/data/use-debounced";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { SelectField } from "@/components/ui/select-field";
import { say } from "@/components/words/say";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { Desk } from "@/lib/api/review/page-data";
import type { Change, Query } from "./query";

function permissionOptions({ permissions }: Desk, chosen: string): [string, string][] {
  const options = Object.entries(permissions)
    .filter(([name, { offered }]) => offered || name === chosen)
    .map(([name, { title }]): [string, string] => [name, title])
    .sort(([, a], [, b]) => a.localeCompare(b, "en"));
  // A link may name a raw permission, which has no title.
  const raw: [string, string][] = chosen && !Object.hasOwn(permissions, chosen) ? [[chosen, chosen]] : [];
  return [["", "Do anything"], ...raw, ...options];
}

/** The question that a reviewer comes with: which tokens can do this, there? */
export function Question({ desk, query, change }: { desk: Desk; query: Query; change: Change }): ReactNode {
  const id = useId();
  const [draft, setDraft] = useState({ of: query.reaches, text: query.reaches });
  if (draft.of !== query.reaches) setDraft({ of: query.reaches, text: query.reaches });
  const search = useDebounced(draft.text.trim().slice(0, 255));
  const { data: places = [] } = useQuery({
    queryKey: ["places", search, desk.group?.id],
    queryFn: ({ signal }) =>
      requestJson<PlaceView[]>(`/api/v1/pages/places${searchOf({ search, within: desk.group?.id ?? "" })}`, { signal }),
    placeholderData: keepPreviousData,
  });
  const ask = (more: Partial<Query> = {}): void => {
    const reaches = draft.text.trim();
    const below = reaches === query.reaches ? query.below : "true";
    change({ reaches, ...(reaches ? { below } : { below: "", include_stopped: "" }), ...more });
  };
  const isProject = places.some(({ type, fullPath }) => type === "project" && fullPath === query.reaches);
  const toggle = (name: "below" | "include_stopped", label: string): ReactNode => (
    <label className="flex min-h-6 items-center gap-2">
      <input
        type="checkbox"
        checked={query[name] === "true"}
        onChange={(event) => change({ [name]: event.target.checked ? "true" : "" })}
      />
      {label}
    </label>
  );
  return (
    <form
      aria-label="Find tokens by reach"
      className="card space-y-3 p-4"
      onSubmit={(event) => {
        event.preventDefault();
        ask();
      }}
    >
      <div className="grid items-end gap-3 sm:grid-cols-[minmax(0,2fr)_minmax(0,3fr)_auto]">
        <SelectField
          label="Which tokens can"
          options={permissionOptions(desk, query.permission)}
          value={query.permission}
          onChange={(permission) => ask({ permission })}
        />
        <Field
          label={say("In this project or group")}
          placeholder={desk.group ? `Anywhere in ${desk.group.path}` : "Anywhere"}
          list={id}
          autoComplete="off"
          spellCheck={false}
          value={draft.text}
          onChange={(event) => setDraft({ of: query.reaches, text: event.target.value })}
        />
        <Button type="submit" variant="primary">
          Show tokens
        </Button>
      </div>
      <datalist id={id}>
        {places.map(({ fullPath }) => (
          <option key={fullPath} value={fullPath} />
        ))}
      </datalist>
      {query.reaches ? (
        <div className="flex flex-wrap gap-x-5 gap-y-1">
          {!isProject && toggle("below", "Anywhere inside it")}
          {toggle("include_stopped", "Also those that are paused, shut out, waiting or otherwise stopped")}
        </div>
      ) : (
        <p className="text-muted text-xs">
          {say("Enter a path to find every token that really works there, however it got its access.")}
        </p>
      )}
    </form>
  );
}
