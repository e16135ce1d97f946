import { Ban, CircleCheck, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { canShrink, UnusedRemark } from "@/components/usage/inventory";
import { relativeText } from "@/components/words/time";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { FINDING_TITLES, stopTitle } from "./words";

interface Props {
  readonly token: InventoryToken;
  readonly desk: Desk;
  readonly onChanged: (what: string) => void;
}

const LAPSES = {
  widened: "It has gained access since.",
  due: "That review has run out.",
  new_finding: "It has a new finding since.",
};

function Readmit({
  token,
  group,
  onChanged,
}: Omit<Props, "desk"> & { group: { id: number; path: string } }): ReactNode {
  return (
    <ConfirmedAction
      trigger={
        <Button size="small" className="ml-2" aria-label={`Let back in: ${token.name}, ${group.path}`}>
          Let back in
        </Button>
      }
      title={`Let “${token.name}” back into ${group.path}?`}
      confirmLabel="Let back in"
      dangerous={false}
      failureTitle="The token is still shut out"
      act={() => request(`/api/v1/tokens/${token.id}/exclusions/${group.id}`, { method: "DELETE" })}
      onDone={() => onChanged(`Let “${token.name}” back in.`)}
    >
      <p>From its next call, it can use what it holds there.</p>
    </ConfirmedAction>
  );
}

/** What stops a token, why it needs attention, and who last looked at it. */
export function Remarks({ token, desk, onChanged }: Props): ReactNode {
  const { stops, findings, review } = token;
  if (stops.length + findings.length === 0 && !review && !canShrink(token)) return null;
  const when = (at: string): string => relativeText(new Date(at), new Date(desk.now));
  const mayReadmit = (path: string): boolean =>
    desk.group ? desk.may.readmit && `${path}/`.startsWith(`${desk.group.path}/`) : desk.may.readmit;
  const tone = token.needs_attention ? "text-warning" : "text-muted";
  return (
    <ul className="mt-2 space-y-1 text-xs *:flex *:items-baseline *:gap-1.5 [&_svg]:translate-y-1">
      {stops.map((stop) => (
        <li key={`${stop.kind} ${stop.group?.id} ${stop.why}`}>
          <Ban className="text-muted" />
          <p>
            <span className="font-medium">{stopTitle(stop)}.</span> {stop.why}
            {stop.kind === "shut_out" && stop.group && mayReadmit(stop.group.path) && (
              <Readmit token={token} group={stop.group} onChanged={onChanged} />
            )}
          </p>
        </li>
      ))}
      {findings.map(({ finding, why }) => (
        <li key={finding}>
          <TriangleAlert className={tone} />
          <p>
            <span className={`font-medium ${tone}`}>{FINDING_TITLES[finding]}.</span> {why}
          </p>
        </li>
      ))}
      {canShrink(token) && <UnusedRemark token={token} desk={desk} onChanged={onChanged} />}
      {review && (
        <li>
          {review.standing === "holds" ? <CircleCheck className="text-success" /> : <TriangleAlert className={tone} />}
          <p>
            <span className="font-medium">
              Reviewed{review.by && ` by @${review.by}`} {when(review.at)}.
            </span>{" "}
            {review.note && <q className="mr-1">{review.note}</q>}
            {review.standing === "holds" ? `Due again ${when(review.due_at)}.` : LAPSES[review.standing]}
          </p>
        </li>
      )}
    </ul>
  );
}
