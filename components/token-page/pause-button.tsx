import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import { WhatStops } from "./what-stops";

export function PauseButton({
  view: { token, now },
  onChanged,
}: {
  view: TokenPageView;
  onChanged: () => void;
}): ReactNode {
  const pausing = token.state !== "paused";
  const verb = pausing ? "Pause" : "Resume";
  return (
    <ConfirmedAction
      trigger={
        <Button>
          {pausing ? <Pause /> : <Play />} {verb}
        </Button>
      }
      title={`${verb} “${token.name}”?`}
      confirmLabel={`${verb} token`}
      dangerous={pausing}
      failureTitle="The token was not changed"
      // Pausing is safe on any version. Resuming brings back a grant, so it must be the one on this page.
      act={() =>
        request(`/api/v1/tokens/${token.id}`, {
          method: "PATCH",
          body: { paused: pausing, version: pausing ? undefined : token.version },
        })
      }
      onDone={() => onChanged()}
    >
      {pausing ? (
        <>
          <WhatStops token={token} now={now} />
          <p>You can resume it later, with the same secret.</p>
        </>
      ) : (
        <p>Its secret works again from the next call. If the secret may have leaked, rotate it first.</p>
      )}
    </ConfirmedAction>
  );
}
