"use client";

import { SearchX } from "lucide-react";
import { type ReactNode, useDeferredValue, useMemo } from "react";
import { keepPermissions, permissionsIn, resourcesIn, searchResources } from "@/components/catalog/search";
import { searchOf } from "@/components/data/search-of";
import { setUrlSearch, useUrlSearch, useUrlText } from "@/components/data/use-url-search";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { SearchField } from "@/components/ui/search-field";
import { Section } from "@/components/ui/section";
import { Select } from "@/components/ui/select";
import { counted } from "@/components/words/phrases";
import { sayEach } from "@/components/words/say";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { ResourceEntry } from "./resource-entry";

const BOUNDARIES = { "": "Any boundary", project: "Project", group: "Group", user: "User", instance: "Instance" };
const UNLOCKING = { "": "All permissions", "1": "For this server's API", outside: "For an outside API" };

export function Reference({ catalog }: { catalog: CatalogView }): ReactNode {
  const params = useUrlSearch();
  const search = params.get("search") ?? "";
  const category = catalog.categories.find(({ key }) => key === params.get("category"))?.key ?? "";
  const boundary = BOUNDARY_TYPES.find((type) => type === params.get("boundary")) ?? "";
  const served = (["1", "outside"] as const).find((value) => value === params.get("served")) ?? "";
  const change = (filters: Record<string, string>): void =>
    setUrlSearch(searchOf({ search, category, boundary, served, ...filters }), "replace");
  const [text, setText] = useUrlText(search, (typed) => change({ search: typed }));
  const query = useDeferredValue(text.trim());

  const sections = useMemo(() => {
    const categories = keepPermissions(
      catalog.categories.filter(({ key }) => !category || key === category),
      ({ boundaries, operations }) =>
        (!boundary || boundaries.includes(boundary)) &&
        (!served ||
          operations.some(
            (operation) =>
              (served === "outside") === Boolean(operation.outside) &&
              (!boundary || operation.boundaries.includes(boundary)),
          )),
    );
    return query
      ? [{ key: "matches", name: "Best matches first", resources: searchResources(categories, query) }]
      : categories;
  }, [catalog, category, boundary, served, query]);
  const count = permissionsIn(resourcesIn(sections)).length;
  const categoryNames: Record<string, string> = Object.fromEntries([
    ["", "Any category"],
    ...catalog.categories.map(({ key, name }) => [key, name]),
  ]);

  return (
    <div className="space-y-4">
      <div className="flex flex-wrap gap-2">
        <SearchField
          label="Search permissions"
          placeholder="A name, a word or an endpoint"
          value={text}
          onChange={setText}
        />
        <Select
          label="Category"
          options={categoryNames}
          value={category}
          onChange={(value) => change({ category: value })}
        />
        <Select
          label="Boundary"
          options={sayEach(BOUNDARIES)}
          value={boundary}
          onChange={(value) => change({ boundary: value })}
        />
        <Select label="Operations" options={UNLOCKING} value={served} onChange={(value) => change({ served: value })} />
      </div>
      <p role="status" className="text-muted">
        {counted(count, "permission")}
      </p>
      {count === 0 ? (
        <div className="card">
          <EmptyState
            icon={SearchX}
            title="No permission matches"
            action={
              <Button
                onClick={() => {
                  setText("");
                  setUrlSearch("", "replace");
                }}
              >
                Clear the filters
              </Button>
            }
          >
            Try fewer words, or the method and path of an endpoint.
          </EmptyState>
        </div>
      ) : (
        sections.map(({ key, name, resources }) => (
          <Section key={key} title={name}>
            <div className="divide-y">
              {resources.map((resource) => (
                <ResourceEntry key={resource.permissions[0]?.name} resource={resource} roles={catalog.roles} />
              ))}
            </div>
          </Section>
        ))
      )}
    </div>
  );
}
