"use client";

import { UserPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { DialogForm } from "@/components/ui/dialog-form";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import type { LinkJson, UserJson } from "@/lib/api/directory/json";
import { LinkPanel } from "./link-panel";
import { useRefresh } from "./use-refresh";

type Invited = UserJson & { readonly invitation: LinkJson };

function Invite(): ReactNode {
  const [invited, setInvited] = useState<Invited>();
  const refresh = useRefresh();
  if (invited) return <LinkPanel link={invited.invitation} username={invited.username} />;
  return (
    <DialogForm
      submitLabel="Create invitation"
      fields={["username", "name", "email"]}
      act={(body) => requestJson<Invited>("/api/v1/admin/users", { method: "POST", body })}
      onDone={(user) => {
        setInvited(user);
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
            error={errorOf("username")}
          />
          <Field label="Full name" optional name="name" autoComplete="off" error={errorOf("name")} />
          <Field
            label="Email"
            optional
            name="email"
            type="email"
            autoComplete="off"
            hint="For notices, and for single sign-on to find them."
            error={errorOf("email")}
          />
        </>
      )}
    </DialogForm>
  );
}

export function InviteButton(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title="Invite a user"
      lead="You get a link to pass on, with which they choose a password."
      trigger={
        <Button variant="primary">
          <UserPlus /> Invite user
        </Button>
      }
    >
      <Invite />
    </FormDialog>
  );
}
