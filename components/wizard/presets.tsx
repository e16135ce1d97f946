import { Check, Plus } from "lucide-react";
import { memo, type ReactNode, useMemo } from "react";
import { Button } from "@/components/ui/button";
import { listed } from "@/components/words/phrases";
import type { Preset } from "@/lib/catalog/types";
import { appliesTo, boundaryTypesOf } from "./draft";
import type { RowContext } from "./resource-row";

const PresetButton = memo(function PresetButton({
  preset: { name, description, permissions },
  applied,
  setting,
  onToggle,
}: Pick<RowContext, "setting" | "onToggle"> & { preset: Preset; applied: boolean }): ReactNode {
  const titles = permissions.map((permission) => setting.permissions.get(permission)?.title ?? permission);
  return (
    <Button
      size="small"
      className="aria-pressed:border-accent aria-pressed:bg-accent-soft"
      title={`${description} Holds ${listed(titles)}.`}
      aria-pressed={applied}
      onClick={() => onToggle(permissions, !applied)}
    >
      {applied ? <Check className="size-3.5 text-accent" /> : <Plus className="size-3.5 text-muted" />} {name}
    </Button>
  );
});

/** Only presets that apply whole are offered, so that none promises a job which it cannot do here. */
export function Presets({ part, setting, onToggle, hidden }: RowContext & { hidden: boolean }): ReactNode {
  const { access, places } = part;
  const presets = useMemo(() => {
    const types = boundaryTypesOf({ access, places });
    return setting.catalog.presets.filter(({ permissions }) =>
      permissions.every((name) => {
        const permission = setting.permissions.get(name);
        return permission && appliesTo(permission, types);
      }),
    );
  }, [access, places, setting]);
  if (presets.length === 0) return null;
  return (
    <fieldset hidden={hidden}>
      <legend className="mb-1.5 text-muted text-xs">Start from a common job</legend>
      <div className="flex flex-wrap gap-1.5">
        {presets.map((preset) => (
          <PresetButton
            key={preset.key}
            preset={preset}
            applied={preset.permissions.every((permission) => part.permissions.includes(permission))}
            setting={setting}
            onToggle={onToggle}
          />
        ))}
      </div>
    </fieldset>
  );
}
