import { ChevronRight } from "lucide-react";
import { Accordion } from "radix-ui";
import { memo, type ReactNode, useCallback, useMemo, useState } from "react";
import { permissionsIn } from "@/components/catalog/search";
import { Badge } from "@/components/ui/badge";
import { listedBriefly } from "@/components/words/phrases";
import type { CategoryView } from "@/lib/api/pages/catalog-view";
import type { RowContext } from "./resource-row";
import { ResourceRows } from "./resource-rows";

interface CategoryProps {
  readonly category: CategoryView;
  readonly setOpen: (key: string, isOpen: boolean) => void;
}

const Heading = memo(function Heading({
  category: { key, name, resources },
  chosen,
  total,
  isOpen,
  setOpen,
}: CategoryProps & { chosen: number; total: number; isOpen: boolean }): ReactNode {
  return (
    <Accordion.Header>
      <Accordion.Trigger
        onClick={() => setOpen(key, !isOpen)}
        className="group flex w-full items-center gap-2 px-3 py-2.5 text-left -outline-offset-2 hover:bg-sunken"
      >
        <ChevronRight className="text-muted group-aria-expanded:rotate-90" />
        <span className="font-semibold sm:shrink-0">{name}</span>
        <span aria-hidden className="min-w-0 flex-1 truncate text-muted text-xs max-sm:invisible">
          {listedBriefly(
            resources.map((resource) => resource.name),
            4,
          )}
        </span>
        <Badge tone={chosen > 0 ? "accent" : "neutral"}>
          {chosen} of {total}
        </Badge>
      </Accordion.Trigger>
    </Accordion.Header>
  );
});

function Contents({ category: { key, resources }, setOpen, onToggle, ...row }: RowContext & CategoryProps): ReactNode {
  const toggle = useCallback<RowContext["onToggle"]>(
    (names, isChosen) => {
      // Clearing its last choice must not close it under the pointer.
      setOpen(key, true);
      onToggle(names, isChosen);
    },
    [key, setOpen, onToggle],
  );
  return (
    <Accordion.Content>
      <ul className="divide-y border-t">
        <ResourceRows resources={resources} {...row} onToggle={toggle} />
      </ul>
    </Accordion.Content>
  );
}

/** A category opens by itself when it holds a choice, until the person opens or closes it. */
export function CategoryTree({ categories, ...row }: RowContext & { categories: readonly CategoryView[] }): ReactNode {
  const [asked, setAsked] = useState<Readonly<Record<string, boolean>>>({});
  const setOpen = useCallback((key: string, isOpen: boolean) => setAsked((now) => ({ ...now, [key]: isOpen })), []);
  const named = useMemo(
    () =>
      categories.map((category) => ({ category, names: permissionsIn(category.resources).map(({ name }) => name) })),
    [categories],
  );
  const choices = new Set(row.part.permissions);
  const items = named.map(({ category, names }) => {
    const chosen = names.filter((name) => choices.has(name)).length;
    const isOpen = asked[category.key] ?? (chosen > 0 || categories.length === 1);
    return { category, chosen, total: names.length, isOpen };
  });
  const open = items.filter(({ isOpen }) => isOpen).map(({ category }) => category.key);

  return (
    <Accordion.Root type="multiple" value={open} className="divide-y rounded-lg border">
      {items.map((item) => (
        <Accordion.Item key={item.category.key} value={item.category.key}>
          <Heading {...item} setOpen={setOpen} />
          {/* Radix would lay the page out once for each closed one too. */}
          {item.isOpen && <Contents category={item.category} setOpen={setOpen} {...row} />}
        </Accordion.Item>
      ))}
    </Accordion.Root>
  );
}
