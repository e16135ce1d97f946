import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { Choice } from "@/components/ui/choice";
import { DialogForm } from "@/components/ui/dialog-form";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import type { UserJson } from "@/lib/api/directory/json";
import { useRefresh } from "./use-refresh";

export function EditUserButton({ user }: { user: UserJson }): ReactNode {
  const [open, setOpen] = useState(false);
  const refresh = useRefresh();
  const title = `Edit ${user.username}`;
  // Only what was changed here, so that a stale page cannot give back what another admin has taken away.
  const changesIn = ({ name, email, admin, unbind }: Record<string, FormDataEntryValue>): object => ({
    name: name === user.name ? undefined : name,
    email: email === user.email ? undefined : email,
    admin: Boolean(admin) === user.admin ? undefined : Boolean(admin),
    sso_bound: unbind ? false : undefined,
  });
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={title}
      lead="Changes apply from their next request."
      trigger={
        <Button size="small" aria-label={title}>
          Edit
        </Button>
      }
    >
      <DialogForm
        submitLabel="Save"
        fields={["name", "email"]}
        act={(values) => request(`/api/v1/admin/users/${user.id}`, { method: "PATCH", body: changesIn(values) })}
        onDone={() => {
          setOpen(false);
          refresh();
        }}
      >
        {(errorOf) => (
          <>
            <Field label="Full name" name="name" required defaultValue={user.name} error={errorOf("name")} />
            <Field
              label="Email"
              name="email"
              type="email"
              optional={!user.email}
              required={user.email !== null}
              defaultValue={user.email ?? ""}
              error={errorOf("email")}
            />
            <Choice
              type="checkbox"
              name="admin"
              defaultChecked={user.admin}
              label="Admin"
              hint="Manages users, and outranks every role everywhere. The tokens that they already have gain or lose that reach too."
            />
            {user.sso_bound && (
              <Choice
                type="checkbox"
                name="unbind"
                label="Unbind single sign-on"
                hint="The next identity that signs in with this email address gets the account."
              />
            )}
          </>
        )}
      </DialogForm>
    </FormDialog>
  );
}
