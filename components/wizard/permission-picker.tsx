import { Flame, SearchX } from "lucide-react";
import { type ReactNode, useCallback, useState } from "react";
import { permissionsIn } from "@/components/catalog/search";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { SearchField } from "@/components/ui/search-field";
import { counted, listedBriefly } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { ResourceView } from "@/lib/api/pages/catalog-view";
import { CategoryTree } from "./category-tree";
import { withChoice } from "./draft";
import { Presets } from "./presets";
import type { RowContext } from "./resource-row";
import { ResourceRows } from "./resource-rows";
import type { DraftStore } from "./use-draft";
import { useListing } from "./use-listing";

const ROWS_SHOWN = 25;
const ELSEWHERE_NAMED = 3;
/** With no more matches than this, each shows its details at once. */
const FEW_MATCHES = 6;

function Matches({ resources, ...row }: RowContext & { resources: readonly ResourceView[]; query: string }): ReactNode {
  const [all, setAll] = useState(false);
  const explained = resources.length <= FEW_MATCHES && permissionsIn(resources).length <= FEW_MATCHES;
  return (
    <ul aria-label="Matching permissions" className="divide-y rounded-lg border">
      <ResourceRows resources={all ? resources : resources.slice(0, ROWS_SHOWN)} explained={explained} {...row} />
      {!all && resources.length > ROWS_SHOWN && (
        <li className="p-3">
          <Button size="small" onClick={() => setAll(true)}>
            Show {resources.length - ROWS_SHOWN} more
          </Button>
        </li>
      )}
    </ul>
  );
}

/** The permissions for one part of the draft. */
export function PermissionPicker({
  part,
  setting,
  bot,
  edit,
}: Omit<RowContext, "onToggle"> & Pick<DraftStore, "edit">): ReactNode {
  const onToggle = useCallback<RowContext["onToggle"]>(
    (names, chosen) => edit((draft) => withChoice(draft, part.key, names, chosen)),
    [edit, part.key],
  );
  const row = { part, setting, bot, onToggle };
  const [text, setText] = useState("");
  const query = text.trim();
  // The choices as they were when the filter went on, so that a row does not vanish as it is cleared.
  const [only, setOnly] = useState<readonly string[] | null>(null);
  const { categories, matches, elsewhere } = useListing(part, setting, query, only);
  const isEmpty = (matches ?? categories).length === 0;

  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <SearchField
          label="Search permissions"
          placeholder="Try “retry”, or paste an endpoint"
          value={text}
          onChange={setText}
        />
        <label className="flex min-h-6 items-center gap-2">
          <input
            type="checkbox"
            checked={only !== null}
            onChange={(event) => setOnly(event.target.checked ? part.permissions : null)}
          />{" "}
          Selected only
        </label>
      </div>
      <Presets hidden={matches !== null} {...row} />
      <p role="status" className="sr-only">
        {query &&
          matches &&
          counted(
            matches.reduce((sum, { permissions }) => sum + permissions.length, 0),
            "match",
          )}
      </p>
      {isEmpty && (
        <div className="rounded-lg border">
          <EmptyState icon={SearchX} title={query ? "No permission matches here" : "Nothing is selected here yet"}>
            {only
              ? "Clear “Selected only” to see the rest."
              : "Try fewer words, or an endpoint such as GET /projects/:id/jobs."}
          </EmptyState>
        </div>
      )}
      {!isEmpty &&
        (matches ? (
          <Matches resources={matches} query={query} {...row} />
        ) : (
          <CategoryTree categories={categories} {...row} />
        ))}
      {elsewhere.length > 0 && (
        <p className="text-muted text-xs">
          These match too, but need another choice under Access:{" "}
          {listedBriefly(
            elsewhere.map(({ title, boundaries }, i) =>
              // The rest are only counted, and may be thousands.
              i > ELSEWHERE_NAMED ? title : `${title} (${say(boundaries.join(" or "))})`,
            ),
            ELSEWHERE_NAMED,
          )}
          .
        </p>
      )}
      <p className="text-muted text-xs">
        The number on an action counts the operations it unlocks here.{" "}
        <Flame className="inline size-3.5 align-text-bottom text-danger" aria-label="A flame" role="img" /> marks a
        destructive one.
      </p>
    </div>
  );
}
