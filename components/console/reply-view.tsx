import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Notice } from "@/components/ui/notice";
import type { Reply } from "./call";

const REFUSALS_SHOWN = 5;

export function ReplyView({
  reply: { status, milliseconds, headers, text, refusals, fixPath },
}: {
  reply: Reply;
}): ReactNode {
  const isWhole = status < 300 && refusals.length === 0;
  return (
    <div className="space-y-3 p-4">
      <p role="status" className="flex items-center gap-2 text-muted">
        <Badge tone={isWhole ? "success" : "warning"}>
          {status} {isWhole ? "Allowed" : status < 300 ? "With errors" : "Refused"}
        </Badge>{" "}
        {milliseconds} ms
      </p>
      {refusals.length > 0 && (
        <Notice tone="warning">
          {refusals.slice(0, REFUSALS_SHOWN).map((line) => (
            <p key={line}>{line}</p>
          ))}
          {fixPath && (
            <ButtonLink size="small" className="mt-2" href={fixPath} target="_blank" prefetch={false}>
              Fix denied calls <ExternalLink />
            </ButtonLink>
          )}
        </Notice>
      )}
      <div className="font-mono text-muted text-xs empty:hidden">
        {headers.map(([name, value]) => (
          <p key={name}>
            {name}: {value}
          </p>
        ))}
      </div>
      <CodeBlock>{text || "No body"}</CodeBlock>
    </div>
  );
}
