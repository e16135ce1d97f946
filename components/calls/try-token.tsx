import { Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { isAlive } from "@/components/token-page/state-badge";
import { ButtonLink } from "@/components/ui/button";
import { Section } from "@/components/ui/section";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import { WOULD_THIS_WORK, WouldThisWork } from "./would-this-work";

export function TryToken({ view: { token, examples, restrictions } }: { view: TokenPageView }): ReactNode {
  // An example with a body asks /check about an outside API, and is no call to try here.
  const paths = [examples.allowed, examples.refused]
    .filter(({ path, body }) => !body && !path.endsWith("/session"))
    .map(({ path }) => path);
  return (
    <Section {...WOULD_THIS_WORK}>
      <div className="p-4">
        <WouldThisWork
          about={{ token_id: token.id }}
          version={[token.version, token.state, restrictions]}
          limitsAddresses={token.allowedIps.length > 0}
          examples={paths.map((path) => `GET ${path}`)}
          mend={() =>
            isAlive(token) && (
              <ButtonLink size="small" href={`/tokens/${token.id}/edit?step=permissions`} prefetch={false}>
                <Pencil className="size-3" /> Edit its permissions
              </ButtonLink>
            )
          }
        />
      </div>
    </Section>
  );
}
