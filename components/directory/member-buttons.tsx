import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/form-dialog";
import { SelectField } from "@/components/ui/select-field";
import type { EffectsJson } from "@/lib/api/directory/effects-json";
import type { MemberJson, PlaceJson } from "@/lib/api/directory/json";
import { AffectedTokens } from "./affected-tokens";
import { placePath } from "./list-page";
import { PreviewedForm } from "./previewed-form";

/** Access levels with their titles, lowest first. */
export type RoleOptions = readonly (readonly [number, string])[];

interface Props {
  readonly place: PlaceJson;
  readonly member: MemberJson;
}

const pathOf = ({ place, member }: Props): string => `${placePath(place)}/members/${member.id}`;
const showEffects = (effects: EffectsJson): ReactNode => <AffectedTokens effects={effects} />;

function ChangeRole({ roles, onDone, ...props }: Props & { roles: RoleOptions; onDone: () => void }): ReactNode {
  const current = props.member.direct_access_level ?? 0;
  const [level, setLevel] = useState(current);
  return (
    <PreviewedForm
      change={level === current ? null : { method: "PUT", path: pathOf(props), body: { access_level: level } }}
      submitLabel="Change role"
      dangerous={level < current}
      show={showEffects}
      onDone={onDone}
    >
      <SelectField label="Role" options={roles} value={level} onChange={setLevel} />
    </PreviewedForm>
  );
}

export function ChangeRoleButton(props: Props & { roles: RoleOptions }): ReactNode {
  const [open, setOpen] = useState(false);
  const title = `Change role of ${props.member.username}`;
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={title}
      lead={`Their tokens can never do more in ${props.place.full_path} than their role allows.`}
      trigger={
        <Button size="small" aria-label={title}>
          Change role
        </Button>
      }
    >
      <ChangeRole {...props} onDone={() => setOpen(false)} />
    </FormDialog>
  );
}

export function RemoveMemberButton(props: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const title = `Remove ${props.member.username}`;
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={title}
      lead={`They lose their role in ${props.place.full_path}. Roles that they were given above or below it stay.`}
      trigger={
        <Button size="small" variant="dangerOutline" aria-label={title}>
          Remove
        </Button>
      }
    >
      <PreviewedForm
        change={{ method: "DELETE", path: pathOf(props) }}
        submitLabel="Remove member"
        dangerous
        show={showEffects}
        onDone={() => setOpen(false)}
      />
    </FormDialog>
  );
}
