import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Loading } from "@/components/ui/loading";
import { Notice } from "@/components/ui/notice";

/** Stands in for a step whose code has not come. It offers a reload, since after an upgrade the old files are gone. */
export function StepOnItsWay({ hasFailed }: { hasFailed: boolean }): ReactNode {
  if (!hasFailed) return <Loading />;
  return (
    <Notice
      tone="danger"
      title="This step did not load. Your choices are kept."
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
