import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

/** Stands in for a part whose code could not be fetched. It offers a reload, since after an upgrade the old files are gone. */
export function NotLoaded({ what }: { what: string }): ReactNode {
  return (
    <Notice
      tone="danger"
      title={`${what} did not load. Your choices are kept.`}
      action={
        <Button size="small" onClick={() => window.location.reload()}>
          Try again
        </Button>
      }
    >
      The server cannot be reached, or it was upgraded since you opened this page.
    </Notice>
  );
}
