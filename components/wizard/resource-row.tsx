import { ChevronDown, Flame, TriangleAlert } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import { PermissionDetails } from "@/components/catalog/permission-details";
import { Button } from "@/components/ui/button";
import { counted } from "@/components/words/phrases";
import type { PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";
import type { OperationView } from "@/lib/api/pages/operation-view";
import { boundaryTypesOf, type Draft, type Part, type Setting } from "./draft";
import { roleWarning } from "./role-warning";

export interface RowContext {
  readonly part: Part;
  readonly setting: Setting;
  readonly bot: Draft["bot"];
  readonly onToggle: (names: readonly string[], chosen: boolean) => void;
}

export function RoleWarning({ text }: { text: string | undefined }): ReactNode {
  return (
    text && (
      <p className="flex w-full gap-1.5 text-warning text-xs">
        <TriangleAlert /> {text}
      </p>
    )
  );
}

interface Props extends RowContext {
  readonly resource: ResourceView;
  readonly explained?: boolean;
}

function Row({ resource, explained = false, part, setting, bot, onToggle }: Props): ReactNode {
  const [asked, setAsked] = useState<boolean>();
  const expanded = asked ?? explained;
  const types = boundaryTypesOf(part);
  const isChosen = ({ name }: PermissionView): boolean => part.permissions.includes(name);
  const unlockedBy = ({ operations }: PermissionView): OperationView[] =>
    operations.filter(({ boundaries }) => boundaries.some((type) => types.includes(type)));
  const detailed = resource.permissions.filter((permission) => expanded || isChosen(permission));

  return (
    // Far down a long list, a row is laid out only as it nears the window.
    <li className="space-y-2.5 px-3 py-3 [contain-intrinsic-size:auto_4.875rem] nth-[n+26]:[content-visibility:auto]">
      <div className="flex items-start gap-2">
        <div className="min-w-0 flex-1">
          <p className="font-medium">{resource.name}</p>
          <p className="text-muted text-xs">{resource.description}</p>
        </div>
        <Button
          size="small"
          variant="quiet"
          aria-label={`Details of ${resource.name}`}
          aria-expanded={expanded}
          onClick={() => setAsked(!expanded)}
        >
          Details <ChevronDown className={expanded ? "rotate-180" : ""} />
        </Button>
      </div>
      <div className="flex flex-wrap gap-1.5">
        {resource.permissions.map((permission) => {
          const { name, title, actionTitle, destructive } = permission;
          const count = unlockedBy(permission).length;
          const about = `${destructive ? "Destructive. " : ""}Unlocks ${count > 0 ? counted(count, "operation") : "no operation"} here.`;
          const chosenLook = destructive
            ? "has-checked:border-danger has-checked:bg-danger-soft"
            : "has-checked:border-accent has-checked:bg-accent-soft";
          return (
            <label
              key={name}
              title={`${name}. ${about}`}
              className={`flex h-8 items-center gap-1.5 rounded-lg border px-2.5 hover:border-edge ${chosenLook}`}
            >
              <input
                type="checkbox"
                aria-label={title}
                aria-description={about}
                checked={isChosen(permission)}
                onChange={(event) => onToggle([name], event.target.checked)}
              />
              {actionTitle}
              {destructive && <Flame className="size-3.5 text-danger" />}
              <span aria-hidden className="text-muted text-xs tabular-nums">
                {count}
              </span>
            </label>
          );
        })}
      </div>
      {detailed.length > 0 && (
        <div className="space-y-4 rounded-lg bg-canvas p-3">
          {detailed.map((permission) => (
            <PermissionDetails key={permission.name} permission={permission} operations={unlockedBy(permission)}>
              <RoleWarning text={roleWarning(permission, part, setting, bot)} />
            </PermissionDetails>
          ))}
        </div>
      )}
    </li>
  );
}

/** Of its part, a row shows only the boundary and its own choices. */
function looksTheSame(a: Props, b: Props): boolean {
  const [before, after] = [a.resource.permissions, b.resource.permissions];
  return (
    (["explained", "setting", "bot", "onToggle"] as const).every((prop) => a[prop] === b[prop]) &&
    a.part.access === b.part.access &&
    a.part.places === b.part.places &&
    before.length === after.length &&
    before.every(
      (permission, i) =>
        permission === after[i] &&
        a.part.permissions.includes(permission.name) === b.part.permissions.includes(permission.name),
    )
  );
}

/** One resource, with its actions as toggles. A chosen action shows its details; `explained` shows them all at first. */
export const ResourceRow = memo(Row, looksTheSame);
