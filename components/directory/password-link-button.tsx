import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { DialogForm } from "@/components/ui/dialog-form";
import { FormDialog } from "@/components/ui/form-dialog";
import type { LinkJson, UserJson } from "@/lib/api/directory/json";
import { LinkPanel } from "./link-panel";

function NewLink({ user }: { user: UserJson }): ReactNode {
  const [link, setLink] = useState<LinkJson>();
  if (link) return <LinkPanel link={link} username={user.username} />;
  return (
    <DialogForm
      submitLabel="Create link"
      act={() => requestJson<LinkJson>(`/api/v1/admin/users/${user.id}/password_link`, { method: "POST" })}
      onDone={setLink}
    >
      {() => (
        <p>
          Any earlier link of theirs stops working.
          {user.has_password && " Their password works until the link is used."}
        </p>
      )}
    </DialogForm>
  );
}

export function PasswordLinkButton({ user }: { user: UserJson }): ReactNode {
  const [open, setOpen] = useState(false);
  const title = `Password link for ${user.username}`;
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={title}
      lead="It lets them choose a password, and signs them in."
      trigger={
        <Button size="small" aria-label={title}>
          Password link
        </Button>
      }
    >
      <NewLink user={user} />
    </FormDialog>
  );
}
