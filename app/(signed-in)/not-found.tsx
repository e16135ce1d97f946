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
          title="This page does not exist, or you cannot see it"
          action={<ButtonLink href="/tokens">See your tokens</ButtonLink>}
        >
          The link may be mistyped, or lead to someone else's token or to a page for admins.
        </EmptyState>
      </div>
    </>
  );
}
