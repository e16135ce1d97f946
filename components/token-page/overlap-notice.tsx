import type { ReactNode } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Notice } from "@/components/ui/notice";
import { Instant } from "@/components/ui/time";
import { listed } from "@/components/words/phrases";
import { relativeText } from "@/components/words/time";
import type { OverlapView } from "@/lib/api/pages/token-history";

export function OverlapNotice({
  overlap,
  now,
  onEnded,
}: {
  overlap: OverlapView;
  now: string;
  onEnded: () => void;
}): ReactNode {
  const { id, lastFour, endsAt, usedAt, addresses } = overlap;
  const from = addresses.length > 0 ? `, from ${listed(addresses)}` : "";
  const use = usedAt
    ? `It was last used ${relativeText(new Date(usedAt), new Date(now))}${from}.`
    : "Nothing has used it since the rotation.";
  return (
    <Notice
      tone={usedAt ? "warning" : "accent"}
      title={`The old secret, ending in ${lastFour}, ${usedAt ? "is still in use" : "still works"}`}
    >
      <p>
        {use} It stops {relativeText(new Date(endsAt), new Date(now))}, on <Instant at={endsAt} />.
      </p>
      <ConfirmedAction
        trigger={
          <Button size="small" className="mt-2">
            End the overlap
          </Button>
        }
        title="Stop the old secret now?"
        confirmLabel="Stop the old secret"
        failureTitle="The overlap was not ended"
        act={() => request(`/api/v4/personal_access_tokens/${id}`, { method: "DELETE" })}
        onDone={() => onEnded()}
      >
        <p>
          Whatever still holds the secret that ends in {lastFour} gets 401 from its next call. The new secret is not
          affected.
        </p>
        <p className="text-muted">{use}</p>
      </ConfirmedAction>
    </Notice>
  );
}
