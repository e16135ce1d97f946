"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Button, type ButtonLook } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { RequestFailure } from "@/components/ui/request-failure";
import type { TokenView } from "@/lib/api/pages/token-view";
import { WhatStops } from "./what-stops";

interface Props extends Pick<ButtonLook, "size"> {
  readonly token: TokenView;
  readonly now: string;
  readonly onRevoked: () => void;
}

export function RevokeButton({ token, now, size, onRevoked }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => request(`/api/v4/personal_access_tokens/${token.id}`, { method: "DELETE" }),
    onSuccess: () => {
      setOpen(false);
      onRevoked();
    },
  });
  return (
    <ConfirmDialog
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button variant="dangerOutline" size={size} aria-label={`Revoke ${token.name}`}>
          Revoke
        </Button>
      }
      title={`Revoke “${token.name}”?`}
      confirmLabel="Revoke token"
      busy={isPending}
      onConfirm={mutate}
    >
      <WhatStops token={token} now={now} />
      <p className="font-medium">This cannot be undone.</p>
      {error && <RequestFailure title="The token was not revoked" error={error} />}
    </ConfirmDialog>
  );
}
