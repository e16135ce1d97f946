import { Check, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { listed } from "@/components/words/phrases";
import { appliesTo, boundaryTypesOf } from "./draft";
import type { RowContext } from "./resource-row";

/** Only presets that apply whole are offered, so that none promises a job which it cannot do here. */
export function Presets({ part, setting, onToggle }: RowContext): ReactNode {
  const types = boundaryTypesOf(part);
  const presets = setting.catalog.presets.filter(({ permissions }) =>
    permissions.every((name) => {
      const permission = setting.permissions.get(name);
      return permission && appliesTo(permission, types);
    }),
  );
  if (presets.length === 0) return null;
  return (
    <fieldset>
      <legend className="mb-1.5 text-muted text-xs">Start from a common job</legend>
      <div className="flex flex-wrap gap-1.5">
        {presets.map(({ key, name, description, permissions }) => {
          const applied = permissions.every((permission) => part.permissions.includes(permission));
          const about = `${description} Holds ${listed(permissions.map((permission) => setting.permissions.get(permission)?.title ?? permission))}.`;
          return (
            <Button
              key={key}
              size="small"
              className="aria-pressed:border-accent aria-pressed:bg-accent-soft"
              title={about}
              aria-pressed={applied}
              onClick={() => onToggle(permissions, !applied)}
            >
              {applied ? <Check className="size-3.5 text-accent" /> : <Plus className="size-3.5 text-muted" />} {name}
            </Button>
          );
        })}
      </div>
    </fieldset>
  );
}
