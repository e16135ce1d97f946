import { UserPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { DialogForm } from "@/components/ui/dialog-form";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { SelectField } from "@/components/ui/select-field";
import type { PlaceJson } from "@/lib/api/directory/json";
import { placePath } from "./list-page";
import type { RoleOptions } from "./member-buttons";
import { useRefresh } from "./use-refresh";

interface Props {
  readonly place: PlaceJson;
  readonly roles: RoleOptions;
}

function AddMember({ place, roles, onDone }: Props & { onDone: () => void }): ReactNode {
  const [level, setLevel] = useState(roles[0]?.[0] ?? 0);
  const refresh = useRefresh();
  return (
    <DialogForm
      submitLabel="Add member"
      fields={["username"]}
      act={(values) =>
        request(`/api/v1${placePath(place)}/members`, { method: "POST", body: { ...values, access_level: level } })
      }
      onDone={() => {
        onDone();
        refresh();
      }}
    >
      {(errorOf) => (
        <>
          <Field
            label="Username"
            name="username"
            required
            autoCapitalize="none"
            autoComplete="off"
            error={errorOf("username") && "No user has that username. An admin can invite them."}
          />
          <SelectField label="Role" options={roles} value={level} onChange={setLevel} />
        </>
      )}
    </DialogForm>
  );
}

export function AddMemberButton(props: Props): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={`Add a member to ${props.place.full_path}`}
      lead="Their legacy tokens, and any that cover all their memberships, get access at once."
      trigger={
        <Button variant="primary">
          <UserPlus /> Add member
        </Button>
      }
    >
      <AddMember {...props} onDone={() => setOpen(false)} />
    </FormDialog>
  );
}
