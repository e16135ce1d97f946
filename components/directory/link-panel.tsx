import { Dialog } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { CopyButton } from "@/components/ui/copy-button";
import { Notice } from "@/components/ui/notice";
import { Instant } from "@/components/ui/time";
import type { LinkJson } from "@/lib/api/directory/json";

export function LinkPanel({ link, username }: { link: LinkJson; username: string }): ReactNode {
  return (
    <div className="space-y-4">
      <Notice tone="warning" title="Copy it now: it is not shown again">
        Whoever opens it signs in as @{username}, so send it to nobody else. It works once, until{" "}
        <Instant at={link.expires_at} />.
      </Notice>
      <CodeBlock>{link.url}</CodeBlock>
      <div className="flex justify-end gap-2">
        <Dialog.Close asChild>
          <Button>Done</Button>
        </Dialog.Close>
        <CopyButton text={link.url} label="Copy link" variant="primary" />
      </div>
    </div>
  );
}
