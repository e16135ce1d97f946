import type { ReactNode } from "react";
import { addressesText } from "@/components/grant/words";
import { Facts } from "@/components/ui/facts";
import { Notice } from "@/components/ui/notice";
import { Expiry } from "@/components/ui/time";
import { listed } from "@/components/words/phrases";
import { dayText, relativeText } from "@/components/words/time";
import type { RequestView } from "@/lib/api/pages/approvals";
import { type AnswerProps, ApproveButton, DenyButton } from "./answer-buttons";
import { AskedGrant, askedTitles, wideningText } from "./asked-grant";

function whoText({ owner, bot, requested_by }: RequestView): string {
  const others = requested_by.filter((name) => name !== owner.username).map((name) => `@${name}`);
  const person = owner.name === owner.username ? `@${owner.username}` : `${owner.name} (@${owner.username})`;
  const whose = bot ? `The bot of ${bot.holder.fullPath}, as ${bot.roleTitle}` : person;
  return others.length > 0 ? `${whose} · asked for by ${listed(others)}` : whose;
}

const BROKEN = {
  max_lifetime_days: "Its lifetime is longer than the rules allow, so it stays stopped here even if you approve it.",
  forbid_legacy: "Legacy tokens are forbidden here, so it stays stopped even if you approve it.",
};

export function RequestCard(props: AnswerProps): ReactNode {
  const { request, path, now } = props;
  const { state, answer, own } = request;
  const widening = wideningText(request);
  const titles = askedTitles(request);
  return (
    <article className="card" aria-label={request.name}>
      <header className="border-b px-4 py-3">
        <h3 className="font-semibold">{request.name}</h3>
        <p className="mt-0.5 text-muted text-xs">{whoText(request)}</p>
      </header>
      <div className="grid md:grid-cols-[minmax(0,3fr)_minmax(0,2.4fr)]">
        <div className="space-y-3 p-4 max-md:pb-0">
          {request.approval_reason ? (
            <blockquote className="whitespace-pre-line rounded-lg bg-sunken px-3 py-2">
              {request.approval_reason}
            </blockquote>
          ) : (
            <p className="text-muted">No reason was given.</p>
          )}
          {widening && <p className="text-accent">{widening}</p>}
          {request.broken && <Notice tone="warning">{BROKEN[request.broken]}</Notice>}
          <AskedGrant request={request} path={path} />
        </div>
        <div>
          <Facts
            facts={{
              Description: request.description,
              Expires: <Expiry day={request.expires_at} now={now} />,
              Addresses: addressesText(request.allowed_ips),
              Answered:
                answer && `${relativeText(new Date(answer.at), new Date(now))}${answer.by ? `, by @${answer.by}` : ""}`,
              Comment: answer?.comment,
              Withheld: request.legacyScopes && listed(answer?.struck.filter((name) => titles.has(name)) ?? []),
              "End date": answer?.expires_at && dayText(answer.expires_at),
            }}
          />
        </div>
      </div>
      <footer className="flex flex-wrap items-center justify-end gap-2 border-t px-4 py-3">
        {own && (
          <p className="min-w-0 flex-1 basis-48 text-muted">
            This is your own request, so someone else must approve it.
          </p>
        )}
        {(state === "pending" || state === "approved" || (state === "denied" && request.widening)) && (
          <DenyButton {...props} />
        )}
        {!own && <ApproveButton {...props} less />}
        {!own && state !== "approved" && <ApproveButton {...props} />}
      </footer>
    </article>
  );
}
