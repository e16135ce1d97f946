import { FolderTree } from "lucide-react";
import type { ReactNode } from "react";
import { searchOf } from "@/components/data/search-of";
import { PageHeader } from "@/components/shell/page-header";
import { ButtonLink } from "@/components/ui/button";
import { LinkTabs } from "@/components/ui/link-tabs";
import { say } from "@/components/words/say";
import type { Desk } from "@/lib/api/review/page-data";

export const REVIEW_PAGES = { "/admin": "Overview", "/admin/tokens": "Inventory" };
export type ReviewPage = keyof typeof REVIEW_PAGES;

export function DeskHeader({
  desk: { group },
  page,
  children,
}: {
  desk: Desk;
  page: ReviewPage;
  children?: ReactNode;
}): ReactNode {
  const lead = group
    ? say`Tokens with access to ${group.path}. Their access outside this group is not shown.`
    : "Every token on this server.";
  return (
    <>
      <PageHeader title={REVIEW_PAGES[page]} lead={lead}>
        <ButtonLink href={`${page}?choose=`} prefetch={false}>
          <FolderTree /> {group ? say("Change group") : say("Choose a group")}
        </ButtonLink>
        {children}
      </PageHeader>
      {/* The side navigation has the same links, but these keep the chosen place. */}
      {group && (
        <LinkTabs
          label="Review"
          tabs={Object.entries(REVIEW_PAGES).map(([path, label]) => ({
            href: path + searchOf({ group_id: group.path }),
            label,
            current: path === page,
          }))}
        />
      )}
    </>
  );
}
