import { ChevronRight } from "lucide-react";
import { Accordion } from "radix-ui";
import { type ReactNode, useState } from "react";
import { permissionsIn } from "@/components/catalog/search";
import { Badge } from "@/components/ui/badge";
import { listedBriefly } from "@/components/words/phrases";
import type { CategoryView } from "@/lib/api/pages/catalog-view";
import { ResourceRow, type RowContext } from "./resource-row";

/** A category opens by itself when it holds a choice, until the person opens or closes it. */
export function CategoryTree({ categories, ...row }: RowContext & { categories: readonly CategoryView[] }): ReactNode {
  const [asked, setAsked] = useState<Readonly<Record<string, boolean>>>({});
  const chosenIn = ({ resources }: CategoryView): number =>
    permissionsIn(resources).filter(({ name }) => row.part.permissions.includes(name)).length;
  const open = categories
    .filter((category) => asked[category.key] ?? (chosenIn(category) > 0 || categories.length === 1))
    .map(({ key }) => key);
  const set = (key: string, isOpen: boolean): void => setAsked({ ...asked, [key]: isOpen });

  return (
    <Accordion.Root type="multiple" value={open} className="divide-y rounded-lg border">
      {categories.map((category) => {
        const { key, name, resources } = category;
        const chosen = chosenIn(category);
        const total = permissionsIn(resources).length;
        return (
          <Accordion.Item key={key} value={key}>
            <Accordion.Header>
              <Accordion.Trigger
                onClick={() => set(key, !open.includes(key))}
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
            <Accordion.Content>
              <ul className="divide-y border-t">
                {resources.map((resource) => (
                  <ResourceRow
                    key={resource.key}
                    resource={resource}
                    {...row}
                    onToggle={(names, isChosen) => {
                      // Clearing its last choice must not close it under the pointer.
                      set(key, true);
                      row.onToggle(names, isChosen);
                    }}
                  />
                ))}
              </ul>
            </Accordion.Content>
          </Accordion.Item>
        );
      })}
    </Accordion.Root>
  );
}
