"use client";

import { useQuery } from "@tanstack/react-query";
import { CopyPlus, Pencil } from "lucide-react";
import { type ReactNode, useState } from "react";
import { RestrictionNotices } from "@/components/approvals/restrictions";
import { TryToken } from "@/components/calls/try-token";
import { useOwnHistory } from "@/components/data/own-history";
import { requestJson } from "@/components/data/request";
import { GrantPart } from "@/components/grant/grant-part";
import { LegacyScopeList } from "@/components/grant/legacy-scopes";
import { legacyReach } from "@/components/grant/words";
import { SecretPanel } from "@/components/secret/secret-panel";
import { PageHeader } from "@/components/shell/page-header";
import { ButtonLink } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { UsageSection } from "@/components/usage/usage-section";
import type { TokenView } from "@/lib/api/pages/token-view";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import type { NewTokenJson } from "@/lib/api/rest/token-json";
import { Calls } from "./calls";
import { History, RevocationReason } from "./history";
import { OverlapNotice } from "./overlap-notice";
import { PauseButton } from "./pause-button";
import { RevokeButton } from "./revoke-button";
import { RotateButton } from "./rotate-button";
import { isAlive, StateBadge } from "./state-badge";
import { TokenFacts } from "./token-facts";

/** During an overlap, people watch this page to see the old secret fall out of use. */
const WATCH_MS = 10_000;

function Grant({ token }: { token: TokenView }): ReactNode {
  return (
    <Section title="Grant" lead={token.legacyScopes ? `Legacy scopes. ${legacyReach(token.bot?.holder)}.` : undefined}>
      <div className="divide-y">
        {token.parts.map((part) => (
          <GrantPart
            key={`${part.access} ${part.places[0]?.id} ${part.permissions.map(({ name }) => name)}`}
            part={part}
          />
        ))}
        {token.legacyScopes && (
          <div className="p-4">
            <LegacyScopeList scopes={token.legacyScopes} />
          </div>
        )}
      </div>
    </Section>
  );
}

export function TokenPage({ view: first }: { view: TokenPageView }): ReactNode {
  const {
    data: view,
    error,
    refetch,
  } = useQuery({
    queryKey: ["token", first.token.id],
    queryFn: ({ signal }) => requestJson<TokenPageView>(`/api/v1/pages/tokens/${first.token.id}`, { signal }),
    initialData: first,
    refetchInterval: ({ state }) => (state.data?.overlaps.length ? WATCH_MS : false),
  });
  useOwnHistory();
  const [rotated, setRotated] = useState<NewTokenJson>();
  const { token, now } = view;
  const header = {
    title: token.name,
    parent: { href: token.bot ? "/tokens?owner=places" : "/tokens", label: "Tokens" },
  };

  if (rotated) {
    const onBack = (): void => {
      setRotated(undefined);
      refetch();
    };
    return (
      <>
        <PageHeader {...header} />
        <SecretPanel created={rotated} title="It has a new secret" onBack={onBack} />
      </>
    );
  }
  return (
    <>
      <PageHeader {...header} badge={<StateBadge state={token.state} />} lead={token.description}>
        <ButtonLink href={`/tokens/new?from=${token.id}`} prefetch={false}>
          <CopyPlus /> Duplicate
        </ButtonLink>
        {isAlive(token) && (
          <>
            <RotateButton view={view} onRotated={setRotated} />
            <PauseButton view={view} onChanged={refetch} />
            <RevokeButton token={token} now={now} onRevoked={refetch} />
            <ButtonLink variant="primary" href={`/tokens/${token.id}/edit?step=review`} prefetch={false}>
              <Pencil /> Edit
            </ButtonLink>
          </>
        )}
      </PageHeader>
      <div className="space-y-4">
        {error && <RequestFailure title="This page may be out of date" error={error} retry={refetch} />}
        {token.state !== "active" && (
          <Notice title={`This token is ${token.state}`}>
            Every call with it is refused (401)
            {isAlive(token) ? " until it is resumed." : ". For the same access, duplicate it."}
          </Notice>
        )}
        <RevocationReason events={view.history} />
        {view.switchedOff && isAlive(token) && (
          <Notice tone="warning" title="Fine-grained tokens are switched off">
            Every call with it is refused (403) until an admin switches them on for its owner.
          </Notice>
        )}
        <RestrictionNotices view={view} onChanged={refetch} />
        {view.overlaps.map((overlap) => (
          <OverlapNotice key={overlap.id} overlap={overlap} now={now} onEnded={refetch} />
        ))}
        {/* In one column, the facts come before the long lists. */}
        <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_21rem] max-lg:*:contents">
          <div className="grid grid-cols-1 gap-4">
            <Grant token={token} />
            <UsageSection token={token} />
            <TryToken view={view} />
            <Calls view={view} />
          </div>
          <div className="grid grid-cols-1 gap-4">
            <div className="max-lg:order-first">
              <TokenFacts view={view} />
            </div>
            <History events={view.history} />
          </div>
        </div>
      </div>
    </>
  );
}
