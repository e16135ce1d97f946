import { useQuery } from "@tanstack/react-query";
import { CircleCheck, Eye, EyeOff } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { RestrictionNotices } from "@/components/approvals/restrictions";
import { requestJson } from "@/components/data/request";
import { Button, ButtonLink } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { CopyButton } from "@/components/ui/copy-button";
import { RequestFailure } from "@/components/ui/request-failure";
import type { ExampleCall } from "@/lib/api/pages/token-examples";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import type { NewTokenJson } from "@/lib/api/rest/token-json";
import { LeaveGuard } from "./leave-guard";
import { TryIt } from "./try-it";

// Double quotes suit both POSIX shells and cmd.exe. A secret, a path and a name hold nothing that expands in them.
function curlLine(secret: string, origin: string, { path, body }: ExampleCall): string {
  const json = body ? ` --header "Content-Type: application/json" --data "${body.replaceAll('"', '\\"')}"` : "";
  return `curl --header "PRIVATE-TOKEN: ${secret}"${json} "${origin}${path}"`;
}

/** The one showing of a secret. It is held in memory only. */
export function SecretPanel({
  created,
  title,
  onBack,
}: {
  created: NewTokenJson;
  title: string;
  onBack: () => void;
}): ReactNode {
  const { id, token: secret } = created;
  const [revealed, setRevealed] = useState(false);
  const [copied, setCopied] = useState(false);
  const shown = revealed ? secret : "•".repeat(24) + secret.slice(-4);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  const {
    data: view,
    error,
    refetch,
  } = useQuery({
    queryKey: ["examples", id],
    queryFn: () => requestJson<TokenPageView>(`/api/v1/pages/tokens/${id}`),
    staleTime: Infinity,
  });

  return (
    <div className="card divide-y" onCopy={() => getSelection()?.toString().includes(secret) && setCopied(true)}>
      <LeaveGuard armed={!copied} onBack={onBack} />
      <div className="space-y-3 p-4 sm:p-5">
        <h2 ref={heading} tabIndex={-1} className="flex items-center gap-2 font-semibold text-lg tracking-tight">
          <CircleCheck className="size-5 text-success" /> {title}
        </h2>
        <p>Copy its secret now. It is not stored, so it cannot be shown again.</p>
        <div data-testid="secret" className="flex flex-wrap items-start gap-2 *:first:basis-72">
          <CodeBlock>{shown}</CodeBlock>
          <Button onClick={() => setRevealed(!revealed)}>
            {revealed ? <EyeOff /> : <Eye />} {revealed ? "Hide" : "Reveal"}
          </Button>
          <CopyButton variant="primary" text={secret} label="Copy secret" onCopied={() => setCopied(true)} />
        </div>
        {view && <RestrictionNotices view={view} />}
      </div>
      <div className="space-y-3 p-4 sm:p-5">
        <h3 className="font-semibold">
          {view
            ? `A first call: ${view.examples.allowed.summary.replace(/^./, (first) => first.toLowerCase())}`
            : "A first call"}
        </h3>
        {error && <RequestFailure title="The example did not load" error={error} retry={refetch} />}
        {!view && !error && (
          <p role="status" className="text-muted">
            Finding a call that it can make…
          </p>
        )}
        {view && (
          <>
            <div data-testid="curl" className="flex flex-wrap items-start gap-2 *:first:basis-72">
              <CodeBlock>{curlLine(shown, view.origin, view.examples.allowed)}</CodeBlock>
              <CopyButton
                text={curlLine(secret, view.origin, view.examples.allowed)}
                label="Copy command"
                onCopied={() => setCopied(true)}
              />
            </div>
            <TryIt examples={view.examples} secret={secret} />
          </>
        )}
      </div>
      <div className="flex justify-end px-4 py-3 sm:px-5">
        <ButtonLink href={`/tokens/${id}`} prefetch={false}>
          Done
        </ButtonLink>
      </div>
    </div>
  );
}
