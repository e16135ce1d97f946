"use client";

import { useQuery } from "@tanstack/react-query";
import { CopyPlus } from "lucide-react";
import type { ReactNode } from "react";
import { requestJson } from "@/components/data/request";
import { GrantPart } from "@/components/grant/grant-part";
import { PageHeader } from "@/components/shell/page-header";
import { ButtonLink } from "@/components/ui/button";
import { Facts } from "@/components/ui/facts";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { Expiry, Moment } from "@/components/ui/time";
import type { TokenView } from "@/lib/api/pages/token-view";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import { Calls } from "./calls";
import { History } from "./history";
import { RevokeButton } from "./revoke-button";
import { StateBadge } from "./state-badge";

function Grant({ token }: { token: TokenView }): ReactNode {
  return (
    <Section
      title="Grant"
      lead={token.legacyScopes ? "A legacy token reaches every group and project that you do." : undefined}
    >
      <div className="divide-y">
        {token.parts.map((part) => (
          <GrantPart key={`${part.access} ${part.permissions.map(({ name }) => name)}`} part={part} />
        ))}
        {token.legacyScopes?.map(({ name, description }) => (
          <div key={name} className="p-4">
            <p className="font-medium font-mono">{name}</p>
            <p className="text-muted">{description}</p>
          </div>
        ))}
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
  });
  const { token, now } = view;
  return (
    <>
      <PageHeader
        title={token.name}
        badge={<StateBadge state={token.state} />}
        lead={token.description}
        parent={{ href: "/tokens", label: "Tokens" }}
      >
        {!token.legacyScopes && (
          <ButtonLink href={`/tokens/new?from=${token.id}`} prefetch={false}>
            <CopyPlus /> Duplicate
          </ButtonLink>
        )}
        {token.state === "active" && <RevokeButton token={token} now={now} onRevoked={refetch} />}
      </PageHeader>
      <div className="space-y-4">
        {error && <RequestFailure title="This page may be out of date" error={error} retry={refetch} />}
        {token.state !== "active" && (
          <Notice title={`This token is ${token.state}`}>
            Every call with it gets 401. For the same access, make a new one.
          </Notice>
        )}
        <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_21rem]">
          <div className="space-y-4">
            <Grant token={token} />
            <Calls view={view} />
          </div>
          <div className="space-y-4">
            <Section title="Life and use">
              <Facts
                facts={{
                  Secret: (
                    <span>
                      Ends in <code className="font-mono">{token.lastFour}</code>
                    </span>
                  ),
                  Created: <Moment at={token.createdAt} now={now} />,
                  Revoked: token.revokedAt && <Moment at={token.revokedAt} now={now} />,
                  Expires: !token.revokedAt && <Expiry day={token.expiresOn} now={now} />,
                  "Last used": token.lastUsedAt ? <Moment at={token.lastUsedAt} now={now} /> : "Never",
                  "Used from":
                    token.lastUsedIps.length > 0 &&
                    token.lastUsedIps.map((address) => (
                      <span key={address} className="block font-mono text-xs leading-5">
                        {address}
                      </span>
                    )),
                }}
              />
            </Section>
            <History events={view.history} />
          </div>
        </div>
      </div>
    </>
  );
}
