import type { ReactNode } from "react";
import { request } from "@/components/data/request";
import { Button, type ButtonLook } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import type { TokenView } from "@/lib/api/pages/token-view";
import { WhatStops } from "./what-stops";

interface Props extends Pick<ButtonLook, "size"> {
  readonly token: TokenView;
  readonly now: string;
  readonly onRevoked: () => void;
}

export function RevokeButton({ token, now, size, onRevoked }: Props): ReactNode {
  return (
    <ConfirmedAction
      trigger={
        <Button variant="dangerOutline" size={size} aria-label={`Revoke ${token.name}`}>
          Revoke
        </Button>
      }
      title={`Revoke “${token.name}”?`}
      confirmLabel="Revoke token"
      failureTitle="The token was not revoked"
      // The token may have been rotated since this page was loaded.
      act={() => request(`/api/v4/personal_access_tokens/${token.id}?with_successors=true`, { method: "DELETE" })}
      onDone={() => onRevoked()}
    >
      <WhatStops token={token} now={now} />
      <p className="font-medium">This cannot be undone.</p>
    </ConfirmedAction>
  );
}
