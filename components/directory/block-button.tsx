import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/form-dialog";
import { Notice } from "@/components/ui/notice";
import { counted } from "@/components/words/phrases";
import type { BlockJson } from "@/lib/api/directory/block-routes";
import type { UserJson } from "@/lib/api/directory/json";
import { affectedName } from "./affected-tokens";
import { PreviewedForm } from "./previewed-form";

const BLOCK = {
  verb: "Block",
  lead: "They are signed out, and kept out until you unblock them.",
  tokens: "will stop working",
};
const UNBLOCK = {
  verb: "Unblock",
  lead: "They can sign in again, with the roles that they had.",
  tokens: "will work again",
};

export function BlockButton({ user }: { user: UserJson }): ReactNode {
  const [open, setOpen] = useState(false);
  const words = user.blocked ? UNBLOCK : BLOCK;
  const title = `${words.verb} ${user.username}`;
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={title}
      lead={words.lead}
      trigger={
        <Button size="small" variant={user.blocked ? "secondary" : "dangerOutline"} aria-label={title}>
          {words.verb}
        </Button>
      }
    >
      <PreviewedForm<BlockJson>
        change={{ method: "POST", path: `/admin/users/${user.id}/${words.verb.toLowerCase()}` }}
        submitLabel={words.verb}
        dangerous={!user.blocked}
        onDone={() => setOpen(false)}
        show={({ total, tokens }) =>
          total === 0 ? (
            <Notice>They have no live tokens.</Notice>
          ) : (
            <Notice tone="warning" title={`${counted(total, "token")} ${words.tokens}`}>
              <ul className="list-inside list-disc">
                {tokens.map((token) => (
                  <li key={token.id}>{affectedName(token)}</li>
                ))}
                {total > tokens.length && <li>and {total - tokens.length} more</li>}
              </ul>
            </Notice>
          )
        }
      />
    </FormDialog>
  );
}
