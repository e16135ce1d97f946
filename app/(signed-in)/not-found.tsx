import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { PageHeader } from "@/components/shell/page-header";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export default function NotFound(): ReactNode {
  return (
    <>
      <PageHeader title="Not found" />
      <div className="card">
        <EmptyState
          icon={SearchX}
          title="None of your tokens is at this address"
          action={<ButtonLink href="/tokens">See your tokens</ButtonLink>}
        >
          The link may be mistyped, or the token may be someone else's.
        </EmptyState>
      </div>
    </>
  );
}
