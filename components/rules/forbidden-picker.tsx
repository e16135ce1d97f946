import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { DestructiveBadge } from "@/components/catalog/destructive-badge";
import { permissionsIn, searchResources } from "@/components/catalog/search";
import { SearchField } from "@/components/ui/search-field";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { TitleOf } from "./words";

const MATCHES_SHOWN = 8;

interface Props {
  readonly catalog: CatalogView;
  readonly titleOf: TitleOf;
  readonly chosen: readonly string[];
  readonly onChange: (chosen: readonly string[]) => void;
}

export function ForbiddenPicker({ catalog, titleOf, chosen, onChange }: Props): ReactNode {
  const [search, setSearch] = useState("");
  const matches = permissionsIn(searchResources(catalog.categories, search));
  const toggle = (name: string): void =>
    onChange(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);
  return (
    <div className="space-y-3 p-4">
      {chosen.length > 0 && (
        <ul aria-label="Forbidden" className="flex flex-wrap gap-1.5">
          {chosen.map((name) => (
            <li key={name}>
              <button
                type="button"
                title={name}
                aria-label={`Allow ${titleOf(name)} again`}
                className="flex min-h-7 items-center gap-1 rounded-full bg-sunken px-2.5 text-left font-medium text-xs hover:bg-line"
                onClick={() => toggle(name)}
              >
                {titleOf(name)} <X className="size-3" />
              </button>
            </li>
          ))}
        </ul>
      )}
      <div className="flex">
        <SearchField label="Find a permission to forbid" value={search} onChange={setSearch} />
      </div>
      {matches.length > 0 && (
        <ul className="divide-y rounded-lg border">
          {matches.slice(0, MATCHES_SHOWN).map(({ name, title, description, destructive }) => (
            <li key={name}>
              <label className="flex items-start gap-2.5 px-3 py-2">
                <input
                  type="checkbox"
                  className="mt-0.5"
                  aria-label={title}
                  checked={chosen.includes(name)}
                  onChange={() => toggle(name)}
                />
                <span className="min-w-0">
                  <span className="flex flex-wrap items-center gap-x-2 font-medium">
                    {title} <span className="font-mono font-normal text-muted text-xs">{name}</span>
                    {destructive && <DestructiveBadge />}
                  </span>
                  <span className="block text-muted text-xs">{description}</span>
                </span>
              </label>
            </li>
          ))}
        </ul>
      )}
      <p role="status" className="text-muted text-xs empty:sr-only">
        {matches.length > MATCHES_SHOWN && `${matches.length - MATCHES_SHOWN} more match. Add a word to find them.`}
        {search.trim() !== "" && matches.length === 0 && "Nothing matches. Try a resource, such as “pipeline”."}
      </p>
    </div>
  );
}
